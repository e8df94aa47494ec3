// The text of small, valid files, for tests to complete or to damage.
#pragma once

#include <string>

namespace taut::test {

inline const std::string asc_header = "ncols 2\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\n";
inline const std::string bpt = "# one patch\n1\n1 2\n0 0 0\n1 0 0\n2 0 0\n0 1 0\n1 1 5\n2 1 0\n";

inline std::string npy(const std::string& type, const std::string& shape, const std::string& data) {
  using namespace std::string_literals;
  const std::string header = "{'descr': " + type + ", 'fortran_order': False, 'shape': " + shape + ", }\n";
  return "\x93NUMPY\1\0"s + static_cast<char>(header.size()) + '\0' + header + data;
}

}  // namespace taut::test
