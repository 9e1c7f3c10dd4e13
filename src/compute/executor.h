#ifndef MLPCM_COMPUTE_EXECUTOR_H
#define MLPCM_COMPUTE_EXECUTOR_H

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace mlpcm {

// Thrown once the caller has asked for a stop. Whoever holds a usable result catches it.
struct Stopped : std::exception {};

// Threads that live for one call into the core, so that a forked process inherits none.
class Executor {
 public:
  using Task = std::function<void(std::size_t)>;

  // `poll` is called about ten times a second, on the constructing thread only. It returns
  // true to ask for a stop. It may also throw, which abandons the work on every thread.
  Executor(std::size_t threads, std::function<bool()> poll);
  ~Executor();
  Executor(const Executor&) = delete;
  Executor& operator=(const Executor&) = delete;

  // Runs task(0) to task(count - 1) in any order, and rethrows the first exception among them.
  // Called from within a task that shares the threads with others, it runs serially.
  void for_each(std::size_t count, const Task& task);

  // Long loops call this often, from any thread. It throws once the work is to end.
  void checkpoint();
  // The same for a loop whose work is of use whenever it ends.
  bool may_go_on() {
    try {
      checkpoint();
      return true;
    } catch (const Stopped&) {
      return false;
    }
  }

 private:
  using Clock = std::chrono::steady_clock;

  void serve();
  void take_tasks();
  void wait_for_workers();
  void record_failure();

  std::size_t threads_;
  std::function<bool()> poll_;
  std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point last_poll_ = Clock::now();
  std::vector<std::thread> workers_;

  std::mutex mutex_;
  std::condition_variable job_posted_;
  std::condition_variable job_done_;
  const Task* task_ = nullptr;  // not null while a job runs
  std::size_t task_count_ = 0;
  // These three change under the mutex, and are atomic for the threads that linger outside it.
  std::atomic<std::size_t> job_{0};
  std::atomic<std::size_t> busy_workers_{0};
  std::atomic<bool> closing_{false};
  std::exception_ptr failure_;
  std::atomic<std::size_t> next_task_{0};
  std::atomic<bool> abandoned_{false};
  std::atomic<bool> stopped_{false};
};

}  // namespace mlpcm

#endif
