"""The look of the report. Rules stay inside `.esol` and take their text colour from outside, to suit any notebook."""

_TEXT = """
.esol { --good: 22 150 80; --bad: 225 60 50; --doubt: 225 150 0; --tone: var(--bad); --line: #8884;
  font: 14px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
.esol .good { --tone: var(--good); }
.esol .warning { --tone: var(--doubt); }
.esol .faint { color: color-mix(in srgb, currentColor 66%, transparent); font-weight: normal; }
.esol h1 { font-size: 1.9em; line-height: 1.2; margin: 0; overflow-wrap: anywhere; }
.esol h2 { font-size: 1.25em; margin: 1.6em 0 .6em; padding-bottom: .2em; border-bottom: 1px solid var(--line); }
.esol h3 { font-size: 1em; margin: 1em 0 .4em; }
.esol h4 { font-size: 1em; margin: .2em 0; }
.esol p { margin: .4em 0; overflow-wrap: anywhere; }
.esol header { display: flex; flex-wrap: wrap; gap: .5em 3em; justify-content: space-between; align-items: end; }
.esol header > div { flex: 1 1 20em; }
.esol dl { display: flex; flex-wrap: wrap; gap: .5em 2.2em; margin: 0 0 .3em; }
.esol dt { opacity: .7; font-weight: normal; float: none; width: auto; padding: 0; }
.esol dd { margin: 0; font-size: 1.6em; line-height: 1.2; font-weight: 600; float: none; width: auto; padding: 0; }
.esol .verdict { margin: .6em 0; padding: .45em .8em; border-radius: 4px; font-weight: 600;
  background: rgb(var(--tone) / .13); border-left: 4px solid rgb(var(--tone)); }
.esol article { margin: 1.2em 0; padding-left: 1em; border-left: 3px solid rgb(var(--tone)); overflow-wrap: anywhere; }
.esol ul { margin: .4em 0; padding-left: 1.2em; }
.esol pre, .esol code, .esol .source { font: .88em/1.5 ui-monospace, monospace; }
.esol pre { margin: 0; padding: .5em .7em; border-radius: 4px; background: #8881; white-space: pre-wrap; }
.esol summary { cursor: pointer; margin: .8em 0; opacity: .8; }
"""

_TABLES = """
.esol .views { display: flex; flex-wrap: wrap; gap: .3em 2.2em; align-items: start; }
.esol .views > * { min-width: 0; max-width: 100%; }
.esol .wide { flex: 1 0 100%; }
.esol .scroll { overflow: auto; margin: 0 0 .6em; }
.esol .tall { max-height: 85vh; }
.esol .tall + .tall { content-visibility: auto; contain-intrinsic-height: auto 85vh; } /* laid out once in sight */
.esol table { border-collapse: collapse; margin: 0; font-size: inherit; font-variant-numeric: tabular-nums; }
.esol th, .esol td { padding: .22em .6em; border: 1px solid var(--line); text-align: left; }
.esol th { background: #8881; font-weight: 600; }
.esol thead th { vertical-align: bottom; }
.esol tbody th { white-space: nowrap; }
.esol td { background: rgb(var(--tone) / var(--shade, 0)); max-width: 46em; }
.esol .grid td { max-width: 24em; }
.esol .weekend { background-image: linear-gradient(#8882, #8882); }
.esol .number { text-align: right; white-space: nowrap; }
.esol .middle { text-align: center; }
.esol td.middle { padding: 2px; }
.esol .narrow .middle { min-width: 1.9em; padding: 2px; }
.esol .beside { background: #8881; }
.esol .part { padding-left: 1.4em; }
.esol th small { display: block; font-size: .75em; font-weight: normal; }
.esol .over { font-weight: normal; white-space: nowrap; }
.esol .chip { display: block; padding: 1px .4em; border-radius: 3px; background: hsl(var(--c) 52% / .32); }
.esol td .chip + .chip { margin-top: 2px; }
.esol .idle { color: #888; }
.esol .changed { outline: 2px solid rgb(var(--doubt)); outline-offset: -2px; }
.esol ins { font-weight: 700; text-decoration: none; }
.esol del { opacity: .6; }
.esol del .chip { background: none; }
.esol .key { display: flex; flex-wrap: wrap; gap: .2em 1.3em; font-size: .92em; }
.esol .key .chip { display: inline-block; }
.esol .swatch { display: inline-block; width: .8em; height: .8em; margin-right: .4em; border-radius: 2px;
  background: hsl(var(--c) 48%); }
"""

_DRAWINGS = """
.esol .gantt { display: grid; grid-template-columns: fit-content(14em) 1fr; min-width: 44em; padding-right: 2.5em; }
.esol .gantt > div { position: relative; border-bottom: 1px solid var(--line); }
.esol .gantt .row { padding: .3em 2em 0 0; font-weight: 600; overflow-wrap: anywhere; }
.esol .gantt > .faint { padding-right: 2em; }
.esol .axis { height: 1.6em; }
.esol .axis span { position: absolute; transform: translateX(-50%); font-size: .85em; opacity: .75;
  white-space: nowrap; }
.esol .track { min-height: calc(var(--lanes) * 26px + 4px); }
.esol .track i { position: absolute; top: 0; bottom: 0; border-left: 1px solid #8883; }
.esol .bar { position: absolute; top: calc(var(--lane) * 26px + 3px); height: 24px; min-width: 1px;
  overflow: hidden; white-space: nowrap; text-overflow: ellipsis; text-indent: 4px; font-size: 11px; line-height: 24px;
  border-radius: 3px; background: hsl(var(--c) 52% / .38); box-shadow: inset 0 0 0 1px hsl(var(--c) 42% / .8); }
.esol .plane { flex: 0 1 54em; }
.esol .map { display: block; width: 100%; border: 1px solid var(--line); border-radius: 4px; text-anchor: middle; }
.esol .map polyline { fill: none; stroke-linejoin: round; }
.esol .route { stroke: hsl(var(--c) 48%); stroke-width: 1.8; }
.esol .former { stroke: #888; stroke-dasharray: 4 4; }
.esol .stop { fill: hsl(var(--c) 40%); }
.esol .spot { fill: none; stroke: currentColor; }
.esol .depot { fill: currentColor; }
.esol .order { fill: #fff; font-size: 10px; font-weight: 600; pointer-events: none; }
.esol .name { fill: currentColor; font-size: 11px; }
"""

CARD = _TEXT + _TABLES + _DRAWINGS

PAGE = """
:root { color-scheme: light dark; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { max-width: 96em; margin: 1.8em auto; padding: 0 1.5em; }
.esol .plan > h2 { position: absolute; clip-path: inset(50%); }
.esol .tall thead, .esol .grid tbody th:first-child { position: sticky; top: 0; left: 0; }
.esol .tall thead { z-index: 1; background: Canvas; }
.esol .grid tbody th:first-child { background: linear-gradient(#8881, #8881), Canvas; }
.esol .name { stroke: Canvas; stroke-width: 3; stroke-linejoin: round; paint-order: stroke; }
.esol .source { width: 100%; border: 1px solid var(--line); }
.esol .source th, .esol .source td { border: 0; padding: 0 .6em; white-space: pre; max-width: none; }
.esol .source th { width: 1%; text-align: right; font-weight: normal; opacity: .7; user-select: none; }
.esol .source th + td { width: 1%; text-align: right; font-weight: bold; user-select: none; }
.esol .plots { display: flex; flex-wrap: wrap; gap: 1em 2em; }
.esol figure { flex: 0 1 34em; margin: 0; }
.esol figure.objective { --tone: var(--good); }
.esol figcaption { font-weight: 600; }
.esol figure text { font-size: 12px; fill: currentColor; opacity: .75; }
.esol figure circle { fill: rgb(var(--tone)); }
.esol .rule { stroke: var(--line); }
.esol .course { fill: none; stroke: rgb(var(--tone)); stroke-width: 2; }
@page { size: landscape; margin: 12mm; }
@media print {
  :root { color-scheme: light; }
  body.esol { max-width: none; margin: 0; padding: 0; font-size: 10px; }
  .esol .scroll, .esol .tall + .tall { overflow: visible; max-height: none; content-visibility: visible; }
  .esol .tall thead, .esol .grid tbody th:first-child { position: static; }
  .esol tr, .esol article, .esol figure, .esol .map,
  .esol .view + .view, .esol .scroll + .scroll { break-inside: avoid; }
  .esol h2, .esol h3, .esol h4 { break-after: avoid; }
  .esol .source td { white-space: pre-wrap; }
  .esol .plane { flex-basis: 62em; }
  .esol details:not([open]), .esol section:has(> h2 + details:not([open])) { display: none; }
}
"""
