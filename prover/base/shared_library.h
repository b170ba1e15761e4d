// Libraries that are loaded only when a command needs them. Most commands take a few milliseconds,
// and loading Z3 and libpcap at start-up would take several more.
#pragma once

#include <dlfcn.h>

#include <stdexcept>
#include <string>

namespace leapcert {

// Stays loaded until the program ends.
class SharedLibrary {
 public:
  explicit SharedLibrary(const char* name) : handle_(dlopen(name, RTLD_LAZY)) {
    if (handle_ == nullptr) {
      throw std::runtime_error(std::string("cannot load a library that this needs: ") + dlerror());
    }
  }

  void* symbol(const char* name) const {
    void* address = dlsym(handle_, name);
    if (address == nullptr) {
      throw std::runtime_error(std::string("a library lacks the function ") + name);
    }
    return address;
  }

 private:
  void* handle_;
};

}  // namespace leapcert

// A function of a `SharedLibrary`, with the type that its header declares. Looked up once.
#define LEAPCERT_FUNCTION(library, function)                  \
  ([] {                                                       \
    static void* const address = (library).symbol(#function); \
    return reinterpret_cast<decltype(&(function))>(address);  \
  }())
