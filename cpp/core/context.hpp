// The threads, the cancellation and the progress of one call.
//
// Threads start on first use and end with the context, so nothing survives into a forked child
// and concurrent calls share nothing.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "core/image.hpp"

namespace patchmend {

class Context {
 public:
  // Called now and then, on the thread that made the context. It cancels the work by throwing.
  using Observer = std::function<void(double fraction)>;

  explicit Context(int threads = 1, Observer observer = {});
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() { close(); }

  // Ends the threads. Later loops run on the calling thread alone.
  void close();

  int threads() const { return threads_; }
  // The calling thread's number, from 0 to threads() - 1: an index into scratch memory of one loop.
  size_t lane() const;
  // How many threads a parallel_for started now could count on.
  int lanes() const { return enclosing() ? 1 : threads_; }

  // Runs body(0) .. body(count - 1) and rethrows the first exception. Loops may be nested: a thread
  // that has nothing left to do joins the outermost loop that has.
  void parallel_for(size_t count, const std::function<void(size_t)>& body);
  // Runs some different jobs as one such loop.
  template <class... F>
  void side_by_side(F&&... jobs) {
    const std::function<void()> all[] = {std::ref(jobs)...};
    parallel_for(sizeof...(jobs), [&](size_t i) { all[i](); });
  }

  // The same for first..last-1, cut into pieces of `grain` whatever the thread count.
  void parallel_ranges(ptrdiff_t first, ptrdiff_t last, ptrdiff_t grain,
                       const std::function<void(ptrdiff_t, ptrdiff_t)>& body);

  // Runs body(y) for rows top..bottom-1 of `width` pixels each.
  void parallel_rows(int top, int bottom, int width, const std::function<void(int)>& body);

  // Calls visit(p) for a box's pixels. `effort` says how many plain copies one is worth.
  template <class F>
  void parallel_each(Box box, int effort, F&& visit) {
    parallel_ranges(box.top, box.bottom, rows_per_piece(effort * box.width()),
                    [&](auto top, auto bottom) {
                      Box{int(top), box.left, int(bottom), box.right}.each(visit);
                    });
  }

  // Throws if the work is cancelled. Every long loop calls it, from any thread.
  void poll();

  // Plain loops on the calling thread, over 0..count-1 or a box, that poll now and then.
  template <class F>
  void each(size_t count, F&& visit) {
    for (size_t i = 0; i < count;) {
      if (i > 0) poll();
      for (const size_t end = std::min(count, i + kPixelsPerPiece); i < end; ++i) visit(i);
    }
  }
  template <class F>
  void each(Box box, F&& visit) {
    for (int y = box.top, rows = rows_per_piece(box.width()); y < box.bottom; y += rows) {
      if (y > box.top) poll();
      Box{y, box.left, std::min(box.bottom, y + rows), box.right}.each(visit);
    }
  }

  // The stages that follow share the part of the whole call's progress from `from` to `to`.
  void span(double from, double to);
  // What follows takes the span's progress from `from` to `to`. Progress is that of the thread that
  // made the context.
  void stage(double from, double to);
  // Records how much of the stage is done, and polls.
  void report(double done);

  // If set, in a context of one thread: gains the seconds by which every loop is longer than its
  // longest piece. What is left of the whole time is the serial part.
  std::optional<double> parallel_seconds;

 private:
  struct Loop;
  using Clock = std::chrono::steady_clock;
  static constexpr int kPixelsPerPiece = 1 << 14;

  static int rows_per_piece(int width) { return 1 + kPixelsPerPiece / std::max(width, 1); }
  const Loop* enclosing() const;
  void run_timed(size_t count, const std::function<void(size_t)>& body);
  void start_workers();
  void serve(size_t lane);
  bool help(const Loop* within);
  void wait_for_helpers(const Loop& loop);
  void take_part(Loop& loop);
  void fail();

  static thread_local const Loop* running_;  // the innermost loop whose piece this thread is in

  const int threads_;
  const Observer observer_;
  const std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point next_observation_ = Clock::now();
  double span_start_ = 0, span_length_ = 1, from_ = 0, to_ = 1, fraction_ = 0;

  std::vector<std::thread> workers_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::vector<Loop*> open_;  // oldest first
  std::exception_ptr error_;
  int sleepers_ = 0;
  std::atomic<unsigned> generation_ = 0;  // counts the loops that have been opened
  std::atomic<bool> closing_ = false, cancelled_ = false;
};

}  // namespace patchmend
