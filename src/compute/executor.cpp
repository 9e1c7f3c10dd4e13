#include "compute/executor.h"

#include <algorithm>
#include <utility>

namespace mlpcm {
namespace {

constexpr std::chrono::milliseconds kPollInterval{100};

// To wake a thread takes longer than many a job, so one that has nothing to do stays awake for
// this long.
constexpr std::chrono::microseconds kLinger{3000};

template <class Condition>
void linger_until(Condition is_met) {
  const auto end = std::chrono::steady_clock::now() + kLinger;
  while (!is_met() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
}

// Unwinds the other tasks after one has failed. The first failure is what the caller sees.
struct Abandoned : std::exception {};

}  // namespace

Executor::Executor(std::size_t threads, std::function<bool()> poll)
    : threads_(threads), poll_(std::move(poll)) {}

Executor::~Executor() {
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    closing_ = true;
  }
  job_posted_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void Executor::for_each(std::size_t count, const Task& task) {
  if (threads_ <= 1 || count <= 1 || task_ != nullptr) {
    for (std::size_t index = 0; index < count; ++index) task(index);
    return;
  }
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    while (workers_.size() + 1 < std::min(threads_, count)) {
      workers_.emplace_back(&Executor::serve, this);
    }
    task_ = &task;
    task_count_ = count;
    next_task_ = 0;
    ++job_;
  }
  job_posted_.notify_all();
  take_tasks();
  wait_for_workers();
  abandoned_ = false;
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Executor::checkpoint() {
  if (stopped_) throw Stopped();
  if (abandoned_) throw Abandoned();
  if (std::this_thread::get_id() != owner_ || Clock::now() - last_poll_ < kPollInterval) return;
  stopped_ = poll_();
  last_poll_ = Clock::now();
  if (stopped_) throw Stopped();
}

void Executor::serve() {
  std::size_t last_job = 0;
  std::unique_lock<std::mutex> lock(mutex_);
  while (true) {
    job_posted_.wait(lock, [&] { return closing_ || (task_ != nullptr && job_ != last_job); });
    if (closing_) return;
    last_job = job_;
    ++busy_workers_;
    lock.unlock();
    take_tasks();
    lock.lock();
    if (--busy_workers_ == 0) job_done_.notify_one();
    lock.unlock();
    linger_until([&] { return closing_ || job_ != last_job; });
    lock.lock();
  }
}

void Executor::take_tasks() {
  try {
    for (std::size_t index = next_task_++; index < task_count_; index = next_task_++) {
      checkpoint();
      (*task_)(index);
    }
  } catch (...) {
    record_failure();
  }
}

void Executor::wait_for_workers() {
  linger_until([&] { return busy_workers_ == 0; });
  std::unique_lock<std::mutex> lock(mutex_);
  while (!job_done_.wait_for(lock, kPollInterval, [&] { return busy_workers_ == 0; })) {
    lock.unlock();
    try {
      checkpoint();
    } catch (...) {
      record_failure();
    }
    lock.lock();
  }
  task_ = nullptr;
}

void Executor::record_failure() {
  const std::lock_guard<std::mutex> lock(mutex_);
  if (!failure_) failure_ = std::current_exception();
  abandoned_ = true;
}

}  // namespace mlpcm
