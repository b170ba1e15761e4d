#include "prover/tasks/run/run.h"

#include "prover/base/capture.h"
#include "prover/base/files.h"
#include "prover/tasks/run/single_parser.h"

namespace leapcert {
namespace {

// An error that is handed in starts as NoError, whatever code that has.
void clear_errors(const LoweredParser& parser, Store& store) {
  if (!parser.error) {
    return;
  }
  const auto& names = parser.error->value_names;
  const auto none =
      std::ranges::find_if(names, [](const auto& named) { return named.second == "NoError"; });
  for (const Input& input : parser.inputs) {
    if (input.domain == Domain::error && none != names.end()) {
      store[input.variable] = {store[input.variable].width(), none->first};
    }
  }
}

Store starting_store(const LoweredParser& parser, const std::vector<std::string>& settings) {
  const Automaton& automaton = parser.automaton;
  Store store = zero_store(automaton);
  clear_errors(parser, store);
  for (const std::string& setting : settings) {
    const size_t equals = setting.find('=');
    mpz_class value;
    if (equals == std::string::npos || value.set_str(setting.substr(equals + 1), 0) != 0) {
      throw InputError({}, "--set takes NAME=NUMBER, not '{}'", setting);
    }
    const std::string name = setting.substr(0, equals);
    const auto found =
        std::ranges::find(automaton.variables, CoreNames().take(name), &Variable::name);
    if (found == automaton.variables.end()) {
      throw InputError({}, "--set: there is no variable '{}'; `leapcert lower` lists them", name);
    }
    const BitVector bits(found->width, value);
    if (bits.value() != value) {
      throw InputError({}, "--set: the value does not fit in '{}', which has {} bits", name,
                       found->width);
    }
    store[static_cast<size_t>(found - automaton.variables.begin())] = bits;
  }
  return store;
}

BitVector typed_packet(const RunCommand& command, SingleParser& single) {
  if (const Notation* notation = single.parser->notation.get();
      notation != nullptr && command.text) {
    if (command.length) {
      throw InputError({}, "--length cuts a packet, and this text is a {}", notation->noun());
    }
    return notation->read(single.sources.add("--text", *command.text));
  }
  BitVector packet = command.hex ? parse_hex(single.sources.add("--hex", *command.hex))
                                 : BitVector::from_bytes(command.text.value_or(""));
  if (command.length) {
    if (*command.length > packet.width()) {
      throw InputError({}, "--length is {}, but the packet has only {} bits", *command.length,
                       packet.width());
    }
    return packet.slice(0, *command.length);
  }
  if (packet.width() % single.file.language->default_unit != 0) {
    throw InputError({},
                     "--hex has an odd number of digits; if half a byte is meant, say --length {}",
                     packet.width());
  }
  return packet;
}

PacketReport run_packet(const SingleParser& single, Store store, const BitVector& packet,
                        std::vector<std::string>& warnings) {
  for (const Input& input : single.parser->inputs) {
    if (input.kind == Input::Kind::packet_length) {
      store[input.variable] = {store[input.variable].width(), packet.width() / 8};
    }
  }
  // Hardware looks past the end of a packet, at zeros here, but cannot accept there.
  const bool is_stream = single.file.language->is_stream;
  const uint32_t padding =
      is_stream ? std::ranges::max(single.parser->automaton.states, {}, &State::need).need : 0;
  TracedRun traced =
      trace_run(single.terms, *single.parser, packet.followed_by({padding, 0}), store);
  if (traced.trace.offset > packet.width()) {
    traced.trace.accepted = false;
    traced.trace.ran_out = true;
  }
  for (const Hazard& hazard : single.parser->hazards) {
    if (traced.visited[hazard.state] && std::ranges::count(warnings, hazard.warning) == 0) {
      warnings.push_back(hazard.warning);
    }
  }
  PacketReport report{packet.width(), false, std::move(traced.trace), {}};
  Evaluator at_end = store_evaluator(single.terms, traced.run.store, traced.run.store);
  for (const Field& field : single.parser->fields) {
    if (at_end.holds(field.present) && at_end.holds(field.defined)) {
      report.fields.push_back({field.name, show_field(field, at_end)});
    }
  }
  return report;
}

std::string with_crlf(std::string_view text) {
  std::string result;
  for (const char character : text) {
    if (character == '\n' && !result.ends_with('\r')) {
      result += '\r';
    }
    result += character;
  }
  return result;
}

// With --text-file and --crlf turned into a plain --text.
RunCommand with_text_read(RunCommand command) {
  const std::array inputs = {command.hex.has_value(), command.pcap.has_value(),
                             command.text.has_value(), command.text_file.has_value()};
  if (std::ranges::count(inputs, true) != 1) {
    throw InputError({}, "run takes exactly one of --hex, --pcap, --text and --text-file");
  }
  if (command.text_file) {
    command.text = read_file(*command.text_file);
  }
  if (command.text && command.crlf) {
    command.text = with_crlf(*command.text);
  }
  return command;
}

RunReport run_parser(const RunCommand& command, SingleParser& single) {
  if (command.request.unit) {
    throw InputError({}, "run takes --bits and --bytes for a grammar; --length cuts a packet");
  }
  single.lower(ClaimKind::errors, true);
  const Store store = starting_store(*single.parser, command.start_with);
  RunReport report{single.parser->name, single.parser->warnings, {}, command.pcap.has_value()};
  if (command.pcap) {
    for (const CapturedPacket& packet : read_capture(*command.pcap)) {
      report.packets.push_back(
          run_packet(single, store, BitVector::from_bytes(packet.bytes), report.warnings));
      report.packets.back().cut_by_capture = packet.length_on_wire > packet.bytes.size();
    }
  } else {
    report.packets.push_back(
        run_packet(single, store, typed_packet(command, single), report.warnings));
  }
  return report;
}

MatchInput match_input(const RunCommand& command, Sources& sources) {
  if (command.pcap || !command.start_with.empty() || (command.length && !command.hex)) {
    throw InputError({}, "a grammar takes no --pcap or --set, and --length only with --hex");
  }
  MatchInput input{command.text.value_or(""), std::nullopt, command.request.unit};
  if (command.hex) {
    const BitVector packet = parse_hex(sources.add("--hex", *command.hex));
    const uint32_t length = command.length.value_or(packet.width());
    if (length > packet.width() || length % input.unit.value_or(8) != 0) {
      throw InputError({}, "{} bits are not a whole number of the symbols in --hex", length);
    }
    input.bits = packet.slice(0, length);
  }
  return input;
}

}  // namespace

std::variant<RunReport, MatchResult> run_file(const RunCommand& command) {
  const RunCommand plain = with_text_read(command);
  SingleParser single(plain.request);
  if (const Matcher* matcher = single.file.program->matcher()) {
    return matcher->match(match_input(plain, single.sources));
  }
  return run_parser(plain, single);
}

}  // namespace leapcert
