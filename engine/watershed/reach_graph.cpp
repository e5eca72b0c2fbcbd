#include "engine/watershed/reach_graph.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/depth_first_search.hpp>
#include <numeric>
#include <stdexcept>

namespace loadline {
namespace {

// Edges point upstream. One more vertex, the sea, leads to every outlet.
using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;

struct Search {
  std::vector<std::size_t> finished;
  std::vector<std::size_t> on_a_loop;  // One reach of each loop.
};

struct Recorder : boost::default_dfs_visitor {
  Search* search;
  void finish_vertex(std::size_t vertex, const Graph& /*graph*/) const { search->finished.push_back(vertex); }
  void back_edge(Graph::edge_descriptor edge, const Graph& graph) const {
    search->on_a_loop.push_back(boost::target(edge, graph));
  }
};

Search search_upstream(std::span<const Reach> reaches) {
  std::vector<std::size_t> by_id(reaches.size());
  std::iota(by_id.begin(), by_id.end(), 0);
  std::sort(by_id.begin(), by_id.end(), [&](std::size_t left, std::size_t right) {
    return id_before(reaches[left].id, reaches[right].id);
  });

  const std::size_t sea = reaches.size();
  Graph graph(sea + 1);
  for (const std::size_t reach : by_id)
    boost::add_edge(reaches[reach].downstream.value_or(sea), reach, graph);

  Search search;
  std::vector<boost::default_color_type> colors(sea + 1);
  boost::depth_first_search(graph, Recorder{{}, &search}, colors.data(), sea);
  std::erase(search.finished, sea);
  return search;
}

bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

// Removes the leading number from `text` and returns it without its leading zeros.
std::string_view take_number(std::string_view& text) {
  std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  while (digits.starts_with('0')) digits.remove_prefix(1);
  return digits;
}

}  // namespace

bool id_before(std::string_view left, std::string_view right) {
  std::string_view a = left;
  std::string_view b = right;
  while (!a.empty() && !b.empty()) {
    if (is_digit(a.front()) && is_digit(b.front())) {
      const std::string_view first = take_number(a);
      const std::string_view second = take_number(b);
      if (first.size() != second.size()) return first.size() < second.size();
      if (first != second) return first < second;
    } else {
      if (a.front() != b.front()) return a.substr(0, 1) < b.substr(0, 1);
      a.remove_prefix(1);
      b.remove_prefix(1);
    }
  }
  return a.empty() == b.empty() ? left < right : a.empty();
}

std::vector<std::vector<std::size_t>> find_loops(std::span<const Reach> reaches) {
  std::vector<std::vector<std::size_t>> loops;
  for (const std::size_t first : search_upstream(reaches).on_a_loop) {
    std::vector<std::size_t>& loop = loops.emplace_back(1, first);
    for (std::size_t next = *reaches[first].downstream; next != first; next = *reaches[next].downstream) {
      loop.push_back(next);
    }
  }
  return loops;
}

std::vector<std::size_t> headwaters_first(std::span<const Reach> reaches) {
  Search search = search_upstream(reaches);
  if (!search.on_a_loop.empty()) {
    throw std::invalid_argument("reach " + reaches[search.on_a_loop.front()].id + " flows into itself");
  }
  return std::move(search.finished);
}

}  // namespace loadline
