// The service's routes.
#pragma once

#include "service/http/message.hpp"
#include "service/jobs/job_queue.hpp"
#include "service/jobs/submission.hpp"

namespace loadline {

/// A POST here is the only request with a body.
inline constexpr const char* kJobsPath = "/api/v1/jobs";

/// Its functions throw Refusal.
struct Api {
  const JobStore& store;
  JobQueue& queue;
  JobLimits limits;

  HttpReply submit(std::vector<FormPart> form) const;
  /// Any other request.
  HttpReply answer(const HttpRequest& request) const;
};

}  // namespace loadline
