// Letting go of the GIL, and taking it back.
//
// Before 3.14, Python ends a daemon thread that asks for the GIL during shutdown by unwinding its
// stack, which aborts the process when it meets C++. Such a thread is put to sleep for good here,
// as Python itself does since.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <memory>
#include <thread>

namespace patchmend::bindings {

// `call` may use only Python's C functions, which throw nothing of their own.
template <class F>
void call_or_sleep(F&& call) {
  try {
    call();
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

class WithoutGil {
 public:
  WithoutGil() = default;
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil() {
    call_or_sleep([&] { PyEval_RestoreThread(thread_); });
  }

 private:
  PyThreadState* const thread_ = PyEval_SaveThread();
};

using Unlocked = pybind11::call_guard<WithoutGil>;

template <class F>
auto unlocked(F&& work) {
  const WithoutGil released;
  return work();
}

// On any thread, with or without the GIL. `call` returns a new reference, or null with an error
// set, which is thrown.
template <class F>
void with_gil(F&& call) {
  PyGILState_STATE state{};
  bool failed = false;
  call_or_sleep([&] {
    state = PyGILState_Ensure();
    PyObject* answer = call();
    failed = !answer;
    Py_XDECREF(answer);
  });
  const std::unique_ptr<PyGILState_STATE, void (*)(PyGILState_STATE*)> release(
      &state, [](PyGILState_STATE* held) { PyGILState_Release(*held); });
  if (failed) throw pybind11::error_already_set();
}

// Runs signal handlers, then progress(fraction) unless that is None.
inline void observe(pybind11::handle progress, double fraction) {
  with_gil([&]() -> PyObject* {
    if (PyErr_CheckSignals() != 0) return nullptr;
    return progress.is_none() ? Py_NewRef(Py_None)
                              : PyObject_CallFunction(progress.ptr(), "d", fraction);
  });
}

}  // namespace patchmend::bindings
