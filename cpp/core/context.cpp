#include "core/context.hpp"

#include <algorithm>
#include <system_error>

namespace patchmend {
namespace {

using namespace std::chrono_literals;

constexpr auto kObservationPeriod = 40ms;
// Loops follow each other within microseconds, and waking a sleeping thread takes far longer.
constexpr auto kSpinTime = 400us;

// Unwinds the other threads once one has failed. It never leaves parallel_for.
struct Cancelled {};

}  // namespace

struct Context::Loop {
  const std::function<void(size_t)>& body;
  size_t count;
  std::atomic<size_t> next = 0;
  std::exception_ptr error = nullptr;
};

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

void Context::poll() {
  if (cancelled_.load(std::memory_order_relaxed)) throw Cancelled{};
  if (!observer_ || std::this_thread::get_id() != owner_) return;
  if (Clock::now() < next_observation_) return;
  observer_(fraction_);
  next_observation_ = Clock::now() + kObservationPeriod;
}

void Context::stage(double from, double to) {
  from_ = from;
  to_ = to;
  report(0);
}

void Context::report(double done) {
  if (std::this_thread::get_id() == owner_)
    fraction_ = std::clamp(from_ + (to_ - from_) * std::min(done, 1.0), fraction_, 1.0);
  poll();
}

void Context::parallel_for(size_t count, const std::function<void(size_t)>& body) {
  if (count < 2 || lanes() == 1) {
    for (size_t i = 0; i < count; ++i) {
      poll();
      body(i);
    }
    return;
  }
  if (workers_.empty()) start_workers();
  Loop loop{body, count};
  busy_ = true;
  {
    std::lock_guard lock(mutex_);
    loop_ = &loop;
    ++generation_;
  }
  wake_.notify_all();
  take_part(loop);
  {
    std::lock_guard lock(mutex_);
    loop_ = nullptr;
  }
  const auto sleep_after = Clock::now() + 5 * kSpinTime;
  while (helping_ > 0) {
    try {
      if (!cancelled_) poll();
    } catch (...) {
      fail(loop);
    }
    Clock::now() < sleep_after ? std::this_thread::yield() : std::this_thread::sleep_for(100us);
  }
  busy_ = cancelled_ = false;
  if (loop.error) std::rethrow_exception(loop.error);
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
    for (int i = 1; i < threads_; ++i) workers_.emplace_back([this] { serve(); });
  } catch (const std::system_error&) {
    // The system has no more threads to give. Fewer give the same result.
  }
}

void Context::serve() {
  // The runtime allocates a thread's exception state on first use, and aborts if it cannot. So
  // ask for it now, and not when memory has just run out.
  [[maybe_unused]] volatile int in_flight = std::uncaught_exceptions();
  for (unsigned seen = 0;;) {
    const auto sleep_after = Clock::now() + kSpinTime;
    while (generation_ == seen && Clock::now() < sleep_after) std::this_thread::yield();
    std::unique_lock lock(mutex_);
    wake_.wait(lock, [&] { return generation_ != seen; });
    if (closing_) return;
    seen = generation_;
    if (Loop* loop = loop_) {
      ++helping_;
      lock.unlock();
      take_part(*loop);
      --helping_;
    }
  }
}

void Context::take_part(Loop& loop) {
  try {
    for (size_t i; (i = loop.next++) < loop.count;) {
      poll();
      loop.body(i);
    }
  } catch (...) {
    fail(loop);
  }
}

void Context::fail(Loop& loop) {
  std::lock_guard lock(mutex_);
  if (!loop.error) loop.error = std::current_exception();
  cancelled_ = true;
}

}  // namespace patchmend
