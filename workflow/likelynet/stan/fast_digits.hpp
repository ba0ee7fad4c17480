// Compiled into every CmdStan program. Printing 17 digits through printf takes a fifth of a large
// model's time. std::to_chars is five times faster, and its digits read back as the same double.
#include <stan/model/model_header.hpp>  // first, or a precompiled header goes unused

#include <algorithm>
#include <charconv>
#include <locale>

#ifdef __cpp_lib_to_chars
namespace {

struct fast_digits : std::num_put<char> {
  iter_type do_put(iter_type out, std::ios_base& stream, char fill, double value) const override {
    if (stream.precision() < 17) {
      return std::num_put<char>::do_put(out, stream, fill, value);
    }
    char text[32];
    return std::copy(text, std::to_chars(text, text + sizeof text, value).ptr, out);
  }
};

const std::locale before_fast_digits
    = std::locale::global(std::locale(std::locale::classic(), new fast_digits));

}  // namespace
#endif
