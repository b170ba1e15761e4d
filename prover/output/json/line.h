// What all the JSON that commands print has in common.
#pragma once

#include <nlohmann/json.hpp>

namespace leapcert {

using Json = nlohmann::ordered_json;

// In ASCII, with bytes that are not UTF-8 replaced.
inline std::string to_line(const Json& json) {
  return json.dump(-1, ' ', true, Json::error_handler_t::replace) + "\n";
}

inline Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

template <typename Value>
Json value_or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

}  // namespace leapcert
