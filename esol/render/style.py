"""The look of the report. Rules stay inside `.esol` and take their text colour from outside, to suit any notebook."""

CARD = """
.esol { --good: 22 150 80; --bad: 225 60 50; --doubt: 225 150 0; --tone: var(--bad); --line: #8884;
  font: 15px/1.45 system-ui, sans-serif; }
.esol .good { --tone: var(--good); }
.esol .doubt { --tone: var(--doubt); }
.esol .faint { opacity: .72; font-weight: normal; font-size: .92em; }
.esol h1 { font-size: 1.6em; margin: 0 0 .6em; overflow-wrap: anywhere; }
.esol h2 { font-size: 1.2em; margin: 1.8em 0 .6em; padding-bottom: .2em; border-bottom: 1px solid var(--line); }
.esol h3 { font-size: 1em; margin: 1em 0 .4em; }
.esol .verdict { font-size: 1.1em; font-weight: 600; margin: 0 0 .5em; padding: .6em .9em; border-radius: 6px;
  background: rgb(var(--tone) / .15); border-left: 5px solid rgb(var(--tone)); }
.esol article { margin: 1.2em 0; padding-left: 1em; border-left: 3px solid rgb(var(--tone)); overflow-wrap: anywhere; }
.esol article p, .esol ul { margin: .4em 0; }
.esol ul { padding-left: 1.2em; }
.esol pre, .esol .source { font: 13px/1.5 ui-monospace, monospace; }
.esol pre { margin: 0; padding: .5em .7em; border-radius: 4px; background: #8881; white-space: pre-wrap; }
.esol .scroll { overflow-x: auto; margin: .5em 0; }
.esol table { border-collapse: collapse; margin: 0; font-variant-numeric: tabular-nums; }
.esol th, .esol td { padding: .25em .65em; border: 1px solid var(--line); text-align: left; vertical-align: top; }
.esol th { background: #8881; }
.esol td { background: rgb(var(--tone) / var(--shade, 0)); }
.esol .number { text-align: right; }
"""

PAGE = """
:root { color-scheme: light dark; print-color-adjust: exact; }
body { max-width: 76em; margin: 2em auto; padding: 0 1.2em; }
.esol .source { width: 100%; border: 1px solid var(--line); }
.esol .source th, .esol .source td { border: 0; padding: 0 .6em; white-space: pre; }
.esol .source th { width: 1%; text-align: right; font-weight: normal; opacity: .7; user-select: none; }
.esol .source th + td { width: 1%; text-align: right; font-weight: bold; user-select: none; }
.esol .plots { display: flex; flex-wrap: wrap; gap: 1em 2em; }
.esol figure { flex: 0 1 34em; margin: 0; }
.esol figure.objective { --tone: var(--good); }
.esol figcaption { font-weight: 600; }
.esol svg text { font-size: 12px; fill: currentColor; opacity: .75; }
.esol svg circle { fill: rgb(var(--tone)); }
.esol .grid { stroke: var(--line); }
.esol .course { fill: none; stroke: rgb(var(--tone)); stroke-width: 2; }
"""
