// An array of plain values that is not cleared unless asked, for large working memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace patchmend {

template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(size_t size) { resize(size); }
  Buffer(size_t size, T value) : Buffer(size) { fill(value); }

  // The contents are lost. Memory is kept when the new size fits.
  void resize(size_t size) {
    if (size > capacity_) {
      data_.reset(new T[size]);
      capacity_ = size;
      prefer_huge_pages();
    }
    size_ = size;
  }
  void fill(T value) { std::fill_n(data(), size_, value); }

  size_t size() const { return size_; }
  T* data() { return data_.get(); }
  const T* data() const { return data_.get(); }
  T& operator[](size_t i) { return data_[i]; }
  const T& operator[](size_t i) const { return data_[i]; }

 private:
  // Touching fresh memory 4 KB at a time can cost more than the work that is done in it.
  void prefer_huge_pages() {
#ifdef MADV_HUGEPAGE
    constexpr uintptr_t kHuge = uintptr_t{1} << 21;
    const auto first = (reinterpret_cast<uintptr_t>(data()) + kHuge - 1) & ~(kHuge - 1);
    const auto last = reinterpret_cast<uintptr_t>(data() + capacity_) & ~(kHuge - 1);
    if (first < last) madvise(reinterpret_cast<void*>(first), last - first, MADV_HUGEPAGE);
#endif
  }

  std::unique_ptr<T[]> data_;
  size_t size_ = 0, capacity_ = 0;
};

}  // namespace patchmend
