#include "core/context.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

namespace patchmend {
namespace {

using namespace std::chrono_literals;

// The observer, and so Ctrl-C, gets a turn this often.
constexpr auto kObservationPeriod = 40ms;
// An idle thread spins this long before it sleeps. Loops follow each other within microseconds, and
// waking a sleeping thread takes far longer.
constexpr auto kSpinTime = 1ms;

// Unwinds the other threads once one has failed. It never leaves the outermost parallel_for.
struct Cancelled {};

thread_local size_t worker_lane = 0;

}  // namespace

struct Context::Loop {
  bool inside(const Loop* outer) const {
    return parent == outer || (parent && parent->inside(outer));
  }

  const Context& context;
  const Loop* parent;
  const std::function<void(size_t)>& body;
  size_t count;
  std::atomic<size_t> next = 0;
  std::atomic<int> helpers = 0;
};

thread_local const Context::Loop* Context::running_ = nullptr;

Context::Context(int threads, Observer observer)
    : threads_(std::clamp(threads, 1, 64)), observer_(std::move(observer)) {}

void Context::close() {
  {
    std::lock_guard lock(mutex_);
    closing_ = true;
    ++generation_;
  }
  wake_.notify_all();
  for (auto& worker : workers_) worker.join();
  workers_.clear();
}

// A progress function may itself fill a picture, so the running loop can be another context's.
const Context::Loop* Context::enclosing() const {
  return running_ && &running_->context == this ? running_ : nullptr;
}

size_t Context::lane() const {
  return threads_ == 1 || std::this_thread::get_id() == owner_ ? 0 : worker_lane;
}

void Context::poll() {
  if (cancelled_.load(std::memory_order_relaxed)) throw Cancelled{};
  if (!observer_ || std::this_thread::get_id() != owner_) return;
  if (Clock::now() < next_observation_) return;
  observer_(fraction_);
  next_observation_ = Clock::now() + kObservationPeriod;
}

void Context::span(double from, double to) {
  if (std::this_thread::get_id() == owner_) span_start_ = from, span_length_ = to - from;
  stage(0, 1);
}

void Context::stage(double from, double to) {
  if (std::this_thread::get_id() == owner_)
    from_ = span_start_ + span_length_ * from, to_ = span_start_ + span_length_ * to;
  report(0);
}

void Context::report(double done) {
  if (std::this_thread::get_id() == owner_)
    fraction_ = std::clamp(from_ + (to_ - from_) * std::min(done, 1.0), fraction_, 1.0);
  poll();
}

void Context::parallel_for(size_t count, const std::function<void(size_t)>& body) {
  if (parallel_seconds) return run_timed(count, body);
  if (count < 2 || threads_ == 1 || closing_) {
    for (size_t i = 0; i < count; ++i) {
      poll();
      body(i);
    }
    return;
  }
  Loop loop{*this, enclosing(), body, count};
  if (!loop.parent && workers_.empty()) start_workers();
  {
    std::lock_guard lock(mutex_);
    open_.push_back(&loop);
    ++generation_;
    if (sleepers_ > 0) wake_.notify_all();
  }
  take_part(loop);
  {
    std::lock_guard lock(mutex_);
    std::erase(open_, &loop);
  }
  wait_for_helpers(loop);
  if (!cancelled_) return;
  if (loop.parent) throw Cancelled{};
  cancelled_ = false;
  std::rethrow_exception(std::exchange(error_, nullptr));
}

void Context::run_timed(size_t count, const std::function<void(size_t)>& body) {
  const double before = *parallel_seconds;
  double total = 0, longest = 0;
  for (size_t i = 0; i < count; ++i) {
    parallel_seconds = 0;
    const auto start = Clock::now();
    body(i);
    const double took = std::chrono::duration<double>(Clock::now() - start).count();
    total += took, longest = std::max(longest, took - *parallel_seconds);
  }
  parallel_seconds = before + total - longest;
}

void Context::parallel_ranges(ptrdiff_t first, ptrdiff_t last, ptrdiff_t grain,
                              const std::function<void(ptrdiff_t, ptrdiff_t)>& body) {
  if (last <= first) return;
  parallel_for(static_cast<size_t>((last - first + grain - 1) / grain), [&](size_t piece) {
    const ptrdiff_t begin = first + static_cast<ptrdiff_t>(piece) * grain;
    body(begin, std::min(last, begin + grain));
  });
}

void Context::parallel_rows(int top, int bottom, int width, const std::function<void(int)>& body) {
  parallel_ranges(top, bottom, rows_per_piece(width), [&](auto from, auto to) {
    for (auto y = from; y < to; ++y) body(static_cast<int>(y));
  });
}

void Context::start_workers() {
  try {
    for (size_t lane = 1; lane < size_t(threads_); ++lane)
      workers_.emplace_back([this, lane] { serve(lane); });
  } catch (const std::system_error&) {
    // The system has no more threads to give. Fewer give the same result.
  }
}

void Context::serve(size_t lane) {
  // The runtime allocates a thread's exception state on first use, and aborts if it cannot. So
  // ask for it now, and not when memory has just run out.
  [[maybe_unused]] volatile int in_flight = std::uncaught_exceptions();
  worker_lane = lane;
  for (;;) {
    const unsigned seen = generation_;
    if (closing_) return;
    if (help(nullptr)) continue;
    const auto sleep_after = Clock::now() + kSpinTime;
    while (generation_ == seen && Clock::now() < sleep_after) std::this_thread::yield();
    if (generation_ != seen) continue;
    std::unique_lock lock(mutex_);
    ++sleepers_;
    wake_.wait(lock, [&] { return generation_ != seen; });
    --sleepers_;
  }
}

// Takes part in one open loop that is nested in `within`. False if there is none.
bool Context::help(const Loop* within) {
  std::unique_lock lock(mutex_);
  const auto found = std::find_if(open_.begin(), open_.end(), [&](const Loop* loop) {
    return loop->next < loop->count && loop->inside(within);
  });
  if (found == open_.end() || cancelled_) return false;
  Loop& loop = **found;
  ++loop.helpers;
  lock.unlock();
  take_part(loop);
  --loop.helpers;
  return true;
}

// Meanwhile it helps only the helpers, since other work could hold this loop up.
void Context::wait_for_helpers(const Loop& loop) {
  auto sleep_after = Clock::now() + 5 * kSpinTime;
  for (unsigned seen = generation_ - 1; loop.helpers > 0;) {
    if (const unsigned now = generation_; now != seen) {
      if (!help(&loop)) seen = now;
      sleep_after = Clock::now() + 5 * kSpinTime;
      continue;
    }
    try {
      if (!cancelled_) poll();
    } catch (...) {
      fail();
    }
    Clock::now() < sleep_after ? std::this_thread::yield() : std::this_thread::sleep_for(100us);
  }
}

void Context::take_part(Loop& loop) {
  const Loop* outer = std::exchange(running_, &loop);
  try {
    for (size_t i; (i = loop.next++) < loop.count;) {
      poll();
      loop.body(i);
    }
  } catch (...) {
    fail();
  }
  running_ = outer;
}

void Context::fail() {
  std::lock_guard lock(mutex_);
  if (!error_) error_ = std::current_exception();
  cancelled_ = true;
}

}  // namespace patchmend
