// What a dossier's page adds to the style sheet of every page.
#pragma once

namespace leapcert::conform {

inline constexpr const char* kDossierStyle = R"(
a { color: #0b57a4; }
nav { margin: 8px 0; }
nav a { margin-right: 16px; white-space: nowrap; }
.verdict { padding: 1px 7px; border-radius: 9px; font-size: 13px; white-space: nowrap; }
.conforms { background: #c9edd5; } .stops { background: #cfe3fa; } .absent { background: #e6e9ed; }
.unchecked { background: #ffe9a8; } .unknown { background: #ecd6f5; }
.deviates, .deviates a { background: #b3261e; color: #fff; font-weight: bold; }
.key td:nth-child(2) { text-align: right; font-weight: bold; white-space: nowrap; }
.requirements { table-layout: fixed; }
.requirements th:nth-child(1) { width: 24%; }
.requirements th:nth-child(2) { width: 12%; }
.requirements th:nth-child(3) { width: 140px; }
.requirements details { margin: 0; font-size: 13px; }
section > details > summary { font-size: 15px; padding: 3px 0; }
.finding { border-top: 1px solid #dde2e8; }
.finding > summary b { color: #8c1d18; }

svg path { fill: none; stroke: #5b6675; }
svg rect { stroke: #5b6675; }
svg text { font: 11px ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace; }
svg text.title { font: bold 13px system-ui, Helvetica, Arial, sans-serif; }
.picture { text-align: left; }
.pair > figure:not(.wide) { flex: 0 1 auto; margin-right: 24px; }

.packet td { vertical-align: bottom; }
.grid32, .grid64 { display: grid; text-align: center; }
.grid32 { grid-template-columns: repeat(32, minmax(0, 1fr)); }
.grid64 { grid-template-columns: repeat(64, minmax(0, 1fr)); }
.grid32 > *, .grid64 > * { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
.grid32 span { font-size: 12px; min-height: 22px; line-height: 22px; border: 1px solid #5b6675; }
.grid64 code { grid-row: 1; grid-column: span 4; font-size: 13px; }
.grid64 code.high { text-align: right; } .grid64 code.low { text-align: left; }
.grid64 span { grid-row: 2; font-size: 11px; height: 16px; border: 1px solid #5b6675; border-top: 0; }
.p0 { --c: #cfe3fa; } .p1 { --c: #ffe2b0; } .p2 { --c: #c9edd5; } .p3 { --c: #ecd6f5; }
.p4 { --c: #faf3a8; } .p5 { --c: #bfebee; } .p6 { --c: #f9d2d9; } .p7 { --c: #dfe0c4; }
.p8 { --c: #c5c8f7; } .p9 { --c: #fbc4a4; } .p10 { --c: #d3f0a3; } .p11 { --c: #e8cdb5; }
.other { --c: #eef0f3; }
.packet code:not(.unread), .packet span:not(.unread) { background: var(--c); }
svg rect { fill: var(--c); }
@media print {
  nav, .requirements details { display: none; }
  .grid32 span, .grid64 span { font-size: 8px; }
}
)";

}  // namespace leapcert::conform
