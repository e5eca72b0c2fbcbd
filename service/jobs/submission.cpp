#include "service/jobs/submission.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/text.hpp"
#include "service/jobs/examples.hpp"
#include "service/jobs/uploads.hpp"

namespace loadline {
namespace {

using FormFields = std::map<std::string, std::string>;

std::string take_field(FormFields& fields, const std::string& name) {
  const auto field = fields.extract(name);
  return field ? field.mapped() : "";
}

const Command& offered_command(const std::string& name) {
  std::vector<std::string_view> names;
  for (const Command& command : commands()) {
    if (!is_offered(command)) continue;
    if (command.name == name) return command;
    names.emplace_back(command.name);
  }
  throw Refusal(400, "found the command " + in_quotes(name) + "; expected " + one_of(names));
}

std::string default_scenario(const JobFiles& files) {
  if (files.contains("scenario.yaml")) return "scenario.yaml";
  std::vector<std::string_view> yaml;
  for (const auto& [path, bytes] : files) {
    const std::string name = lower_case(path);
    if (name.ends_with(".yaml") || name.ends_with(".yml")) yaml.emplace_back(path);
  }
  if (yaml.size() == 1) return std::string(yaml.front());
  throw Refusal(400, yaml.empty()
                         ? "found no YAML file; expected a scenario with its tables"
                         : "found several YAML files and no scenario.yaml; say which is the scenario: " +
                               printable(one_of(yaml), 500));
}

std::string uploaded_path(const Parameter& parameter, const std::string& value, const JobFiles& files) {
  if (value == ".") return value;
  std::string path = checked_path(value);
  if (!files.contains(path) && !holds_folder(files, path))
    throw Refusal(400, fmt::format("{}: {} is not among the job's files", parameter.name, in_quotes(value)));
  return path;
}

FormFields checked_values(const Command& command, FormFields fields, const JobFiles& files) {
  for (const Parameter& argument : command.arguments) {
    if (fields.contains(argument.name) || argument.kind == ValueKind::output_path) continue;
    const bool is_only_file =
        files.size() == 1 && argument.kind == ValueKind::input_path && &argument == &command.arguments.back();
    if (argument.name != "scenario" && !is_only_file)
      throw Refusal(400, command.name + " needs the field " + argument.name);
    fields[argument.name] = argument.name == "scenario" ? default_scenario(files) : files.begin()->first;
  }
  FormFields values;
  for (const std::vector<Parameter>* parameters : {&command.arguments, &command.options}) {
    for (const Parameter& parameter : *parameters) {
      if (parameter.kind == ValueKind::output_path || !fields.contains(parameter.name)) continue;
      const std::string value = take_field(fields, parameter.name);
      values[parameter.name] =
          parameter.kind == ValueKind::input_path ? uploaded_path(parameter, value, files) : value;
    }
  }
  if (!fields.empty())
    throw Refusal(400, command.name + " takes no field " + in_quotes(fields.begin()->first));
  return values;
}

/// Leaves only the files in `form`.
FormFields take_fields(std::vector<FormPart>& form) {
  constexpr std::size_t kMostFieldBytes = 65536;
  FormFields fields;
  for (const FormPart& part : form) {
    if (part.name == "file") continue;
    if (part.content.size() > kMostFieldBytes || first_byte_not_text(part.content))
      throw Refusal(400, "the field " + in_quotes(part.name) + " is not short text; files go in 'file'");
    if (!fields.emplace(part.name, part.content).second)
      throw Refusal(400, "the field " + in_quotes(part.name) + " is given twice");
  }
  // A browser sends a part with neither name nor content for a file box that was left empty.
  std::erase_if(form, [](const FormPart& part) {
    return part.name != "file" || (part.filename.empty() && part.content.empty());
  });
  return fields;
}

}  // namespace

bool is_offered(const Command& command) {
  return std::ranges::count(command.arguments, ValueKind::input_path, &Parameter::kind) > 0;
}

Submission read_submission(std::vector<FormPart> form, const JobLimits& limits) {
  FormFields fields = take_fields(form);
  const Command& command = offered_command(take_field(fields, "command"));
  Submission job{.order = {.command = command.name, .name = take_field(fields, "example")}};
  job.order.outline = command.name == "check" && take_field(fields, "outline") == "true";
  if (!job.order.name.empty()) {
    for (const auto& [path, bytes] : example_named(job.order.name, 400).files) job.files.emplace(path, bytes);
  } else if (const auto zip = std::ranges::find_if(form, is_zip); zip != form.end()) {
    job.order.name = printable(std::filesystem::path(zip->filename).stem().string(), 200);
  }
  add_uploads(std::move(form), limits, job.files);
  job.order.values = checked_values(command, std::move(fields), job.files);
  if (job.order.name.empty())
    job.order.name = job.order.values.at(
        std::ranges::find(command.arguments, ValueKind::input_path, &Parameter::kind)->name);
  return job;
}

}  // namespace loadline
