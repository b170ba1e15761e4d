// The style sheet of every page.
#pragma once

#include <cstddef>

namespace leapcert {

inline constexpr size_t kHeaderColours = 8;  // the classes c0, c1 and so on

inline constexpr const char* kStyle = R"(
html { print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { font: 15px/1.45 system-ui, Helvetica, Arial, sans-serif; color: #1c2128; background: #fff;
  max-width: 1180px; margin: 0 auto; padding: 20px; overflow-wrap: anywhere; }
h1 { font-size: 24px; line-height: 1.25; margin: 0 0 6px; }
h2 { font-size: 19px; margin: 26px 0 8px; border-bottom: 1px solid #c9d0d9; break-after: avoid; }
h3 { font-size: 15px; margin: 16px 0 4px; break-after: avoid; }
p, ul { margin: 6px 0; }
h2 + p { break-after: avoid; }
code, pre { font: 12.5px/1.4 ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace; }
pre { background: #f4f6fa; padding: 8px 10px; margin: 6px 0; white-space: pre-wrap; }
#input > pre { font-size: 15px; }
small, .aside { color: #505a66; font-size: 13px; }
table { border-collapse: collapse; width: 100%; margin: 8px 0; font-size: 14px; }
th, td { text-align: left; vertical-align: top; padding: 4px 8px; border-bottom: 1px solid #dde2e8; }
th, .word { overflow-wrap: normal; }
th { border-bottom-color: #8a94a0; }
tr, figure, .banner { break-inside: avoid; }
td ul { margin: 0; padding-left: 16px; }
summary { cursor: pointer; color: #0b57a4; }
details { margin: 4px 0; }

.banner { border-left: 8px solid; padding: 12px 16px; margin: 0 0 12px; }
.proved { background: #dff3e4; border-color: #17652f; }
.limited { background: #e3edfa; border-color: #0b57a4; }
.refuted { background: #fdeceb; border-color: #b3261e; }
.unconfirmed { background: #ffe9a8; border-color: #8a5a00; }
.invalid { background: #8c1d18; border-color: #3d0907; color: #fff; }
.invalid a, .invalid small { color: #fff; }
.index td:first-child { width: 28%; }

.pair { display: flex; flex-wrap: wrap; gap: 8px 20px; align-items: flex-start; }
.pair > * { flex: 1 1 40%; min-width: 0; }
.pair > .wide { flex-basis: 100%; }
figure { margin: 0; }
figcaption { font-weight: bold; }
.picture { overflow: auto; text-align: center; margin: 6px 0; }
.picture svg { max-width: 100%; height: auto; }
.zoom:checked ~ .picture { max-height: 85vh; border: 1px solid #c9d0d9; }
.zoom:checked ~ .picture svg { max-width: none; }

.packet, .paths, .relation { table-layout: fixed; }
.packet th:first-child, .paths th:first-child { width: 36px; }
.relation th:nth-child(-n+2) { width: 21%; }
.pairs { width: auto; min-width: 40%; }
.states th:first-child { width: 36%; }
.packet td { border: 0; padding: 1px 8px; }
.packet td:first-child { color: #505a66; font-size: 12px; }
.bits { display: grid; grid-template-columns: repeat(32, minmax(0, 1fr)); text-align: center; }
.bits > * { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
.bits code { grid-row: 1; font-size: 13px; }
.bits code.high { text-align: right; }
.bits code.low { text-align: left; }
.bits span { grid-row: 2; font-size: 11px; border: 1px solid #5b6675; border-top: 0; }
.bits span.tested { font-weight: bold; text-decoration: underline; }
.bits code.differs { font-weight: bold; color: #8c1d18; }
.bits span.differs { border: 2px solid #b3261e; font-weight: bold; }
.starts { font-size: 12px; font-weight: bold; margin-top: 3px; }
.c0 { background: #cfe3fa; } .c1 { background: #ffe2b0; } .c2 { background: #c9edd5; }
.c3 { background: #ecd6f5; } .c4 { background: #faf3a8; } .c5 { background: #bfebee; }
.c6 { background: #f9d2d9; } .c7 { background: #dfe0c4; }
.unread { background: repeating-linear-gradient(135deg, #fff 0 4px, #e6e9ed 4px 6px); }
.parted { background: #fdeceb; }
.on-paper { display: none; }

@page { margin: 14mm; }
@media print {
  body { font-size: 12px; padding: 0; max-width: none; }
  table { font-size: 11px; }
  code, pre { font-size: 10px; }
  small, .aside { font-size: 10px; }
  .bits span { font-size: 8px; }
  .on-paper { display: block; }
  .on-screen, .zoom, .zoom + label { display: none; }
  summary { color: inherit; font-weight: bold; list-style: none; break-after: avoid; }
  details::details-content { content-visibility: visible; }
  .picture, .zoom:checked ~ .picture { max-height: none; overflow: visible; border: 0; }
  .picture svg, .zoom:checked ~ .picture svg { max-width: 100%; max-height: 215mm; }
}
)";

}  // namespace leapcert
