// What --help prints below the options of each command.
#pragma once

namespace leapcert {

inline constexpr const char* kOverview = R"(Examples:
  leapcert conform switch.p4 -o dossier          hold a parser to the RFCs
  leapcert prove old.p4 new.p4 -o change.cert    prove, and save the certificate
  certchecker change.cert                        re-check it, with no solver
  leapcert diff --git main parser.p4             what a branch changes, and proof of the rest
  leapcert run parser.p4 --hex 'ffffffffffff 020000000001 0800'
  leapcert batch pairs.tsv --junit report.xml    many pairs, on all cores
  leapcert prove --help                          the options of one command)";

inline constexpr const char* kConformHelp =
    R"(Verdicts, each about all frames of a requirement's class:
  conforms   the parser does what the requirement asks
  deviates   it misreads or fails a well-formed frame, which is shown
  stops      it misreads nothing, but does not always read as far as the header
  unchecked  it accepts a malformed frame, which a control may still drop
  absent     it does not read the protocol there
  unknown    there was no answer within a limit

Exit codes: 0 nothing deviates, 1 something does, 2 bad input, 3 a row is unknown and none deviates.
With --expect: 0 the table is as pinned, deviations included, and 1 it has changed.

Examples:
  leapcert conform switch.p4 -I include
  leapcert conform switch.p4 -o dossier && leapcert audit dossier
  leapcert conform switch.json --role endpoint --pcap deviations.pcap
  leapcert conform switch.p4 --write-expect pinned.tsv    then give each deviation a reason
  leapcert conform switch.p4 --expect pinned.tsv --junit report.xml)";

inline constexpr const char* kProveHelp = R"(Claims:
  outputs    neither accepts, or both accept at one offset with the same outputs
  errors     as outputs, and failures agree on their error, offset and outputs too
  refines    as outputs, but what is undefined in LEFT may be anything in RIGHT
  language   neither accepts, or both accept at one offset
  inclusion  if LEFT accepts, RIGHT accepts at the same offset
  none       only what --require says
The default is outputs for P4, BMv2 JSON, graphs and tables, and otherwise language.

Exit codes: 0 proved, 1 refuted, 2 bad or unsupported input, 3 undecided or an internal fault.

Examples:
  leapcert prove old.p4 new.p4 -o change.cert
  leapcert prove old.p4 new.p4 --all --pcap differences.pcap
  leapcert prove strict.p4 lenient.p4 --claim inclusion
  leapcert prove old.abnf#host new.abnf#host
  leapcert prove old.abnf new.abnf    a table of all the rules that both have
  leapcert prove old.nkpl#routing new.nkpl#routing
  leapcert prove a.p4a b.p4a --left-filter 'ether[96:111] == 0x86dd'
  leapcert prove a.p4 b.p4 --claim none --require 'left.hdr.ipv4.ttl == right.hdr.ip.ttl')";

inline constexpr const char* kDiffHelp =
    R"(Each change is a condition on packets, what happens to them, its place and an example. Certificates
show that all other packets are parsed as before. Where an option says LEFT and RIGHT, read OLD and NEW.

With --git, one file is enough. Each version, with its includes, comes from its revision, or the new
one from the working tree. A...B starts from where B branched off A.

Exit codes: 0 nothing changed, 1 something did, 2 bad input, 3 undecided: the list may be incomplete.

Examples:
  leapcert diff old.p4 new.p4
  leapcert diff --git HEAD parser.p4 -I include    what is not yet committed
  leapcert diff --git main...HEAD parser.p4 --markdown > comment.md
  leapcert diff --git v1.0..v1.1 switch.p4#IngressParser -o review && leapcert audit review)";

inline constexpr const char* kRunHelp =
    R"(Exits with 0 whether or not the parser accepts, and with 2 on bad input.

Examples:
  leapcert run parser.p4 --hex 'ffffffffffff 020000000001 0800'
  leapcert run switch.p4#IngressParser --pcap traffic.pcapng --json
  leapcert run uri.abnf#URI --text 'http://example.org/'    a grammar gives a parse tree
  leapcert run labels.p4a --hex a8 --length 5 --set vlan=0xf0000000)";

inline constexpr const char* kLowerHelp =
    R"(Exit codes: 0 printed, 2 bad input, 3 a limit on reasoning or an internal fault.

Examples:
  leapcert lower parser.p4
  leapcert lower old.p4 new.p4 --side left > old.p4a && certchecker change.cert --left old.p4a
  leapcert lower old.p4 new.p4 --claim-text > claim.txt && certchecker change.cert --claim claim.txt)";

inline constexpr const char* kGraphHelp = R"(SVG needs Graphviz's dot on the PATH.

Exit codes: 0 drawn, 2 bad input, 3 Graphviz is missing or takes too long.

Examples:
  leapcert graph parser.p4 -o parser.svg
  leapcert graph switch.p4#IngressParser -I include | dot -Tpdf -o ingress.pdf)";

inline constexpr const char* kReportHelp =
    R"(Checks the certificate first. Without -o, X.cert gives X.html and a folder X gives X-report/, in the
working folder. Needs Graphviz's dot on the PATH.

Exit codes: 0 written, 2 a certificate is invalid or a page cannot be written, 3 no Graphviz.

Examples:
  leapcert report change.cert
  leapcert report archive/ -o pages    a page for each, and pages/index.html)";

inline constexpr const char* kBatchHelp =
    R"(The manifest has a row of column names and then a row per pair, with tabs between the cells:
  name  left    right   expect      flags
  vlan  old.p4  new.p4  equivalent  --claim language
expect is equivalent, different or unspecified. Paths are relative to the manifest.

Exit codes: 0 every verdict is as expected, 1 one is not, 2 bad input, 3 undecided. The highest wins.

Examples:
  leapcert batch pairs.tsv -I include -o certificates
  leapcert batch pairs.tsv --shard 2/8 --timeout 60 --junit shard-2.xml)";

inline constexpr const char* kExportHelp = R"(Formats:
  json    the whole certificate, by Protobuf's JSON mapping (default)
  smtlib  each obligation of a proof, or the runs of a refutation, for an SMT solver
  dimacs  each obligation as the checker's clauses, with its witness as LRAT
smtlib and dimacs make a new folder, in which index.json lists the files.

Exit codes: 0 exported and valid, 1 exported but invalid, 2 not exported, 3 an internal fault.

Examples:
  leapcert export change.cert | jq .claim
  leapcert export change.cert --format smtlib -o smt && cvc5 smt/initial.smt2
  leapcert export change.cert --format dimacs -o cnf && picosat cnf/claim-of-entry-0.cnf)";

inline constexpr const char* kCheckHelp =
    R"(A GKAT file says whether its two programs are equivalent, and that is tested.
A NetKAT file has check statements. All are run, and each failure is shown with its line.
An ABNF grammar should have no undefined, duplicate or empty rule; an unused one draws a warning.

Exit codes: 0 all is as expected, 1 something is not, 2 bad input, 3 undecided.

Examples:
  leapcert check loops.gkat -o certificates
  leapcert check network.nkpl --no-certificate
  leapcert check uri.abnf)";

inline constexpr const char* kAuditHelp =
    R"(Checks each certificate, hashes the sources that it names, lowers them again, and compares the
result with its automata and claim. A valid refutation passes, as a valid proof does.
A dossier of conform is derived again as a whole: its index, page, frames and certificates.
For the certificates of diff, the list of changes is derived again.

Exit codes: 0 all are valid and about these files, 1 one is stale, lacks a source or is about other
files, 2 one is invalid or unreadable. The highest wins.

Examples:
  leapcert audit change.cert
  leapcert audit dossier/
  leapcert audit archive/ --quiet -I /usr/share/p4c/p4include)";

inline constexpr const char* kConnectivityHelp =
    R"(HOP is one step through a NetKAT network: a switch, and then a link. A host reaches another if some
packet that starts there, with the other as its destination, gets to the other.

Exit codes: 0 all pairs connect, 1 one does not, 2 bad input, 3 undecided.

Examples:
  leapcert connectivity network.nkpl#hop
  leapcert connectivity 'network.nkpl#routing;links' --hosts edge --from @port=0 -o certificates)";

inline constexpr const char* kLoopsHelp =
    R"(HOP is one step through a NetKAT network, and drops a packet that has been delivered.

Exit codes: 0 no packet loops, 1 one does, 2 bad input, 3 undecided.

Examples:
  leapcert loops network.nkpl#hop -o loops.cert
  leapcert loops 'network.nkpl#routing;links' --from @port=0)";

inline constexpr const char* kValidateHelp =
    R"(TABLES has a table for each switch, in which the first rule that matches acts:
  table @sw=1
    @dst=2; @tcp=22 => drop
    @dst=2          => @pt:=3
The policy is compared with the tables, or with --topology T, with (tables; T)*; tables.

Exit codes: 0 they are equivalent, 1 they differ, 2 bad input, 3 undecided.

Examples:
  leapcert validate network.nkpl#routing tables.nkpl
  leapcert validate network.nkpl#paths tables.nkpl --topology links --from inside --to inside)";

}  // namespace leapcert
