// For libraries that can only write to a FILE.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <new>
#include <string_view>

namespace leapcert {

// A FILE whose content stays in memory.
class MemoryFile {
 public:
  MemoryFile() : file_(open_memstream(&data_, &size_)) {
    if (file_ == nullptr) {
      throw std::bad_alloc();
    }
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() {
    std::fclose(file_);
    std::free(data_);
  }

  FILE* file() const { return file_; }
  std::string_view content() {
    if (std::fflush(file_) != 0 || std::ferror(file_) != 0) {
      throw std::bad_alloc();
    }
    return {data_, size_};
  }

 private:
  char* data_ = nullptr;
  size_t size_ = 0;
  FILE* file_;
};

}  // namespace leapcert
