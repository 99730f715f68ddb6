% The globals that need more than their own arguments. FlatZinc's arrays start at 1, so `first` is the first index.

function int: esol_first(array[int] of var int: xs) = if length(xs) = 0 then 1 else min(index_set(xs)) endif;

predicate esol_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: w, int: first);
predicate esol_circuit(array[int] of var int: xs, int: first);
predicate esol_subcircuit(array[int] of var int: xs, int: first);
predicate esol_inverse(array[int] of var int: xs, int: first_x, array[int] of var int: ys, int: first_y);
predicate esol_disjunctive(array[int] of var int: s, array[int] of var int: d, bool: strict);
predicate esol_regular(array[int] of var int: xs, int: symbols, array[int] of int: d, int: q0, set of int: F);
predicate esol_table(array[int] of var int: xs, array[int] of int: cells);
predicate esol_if_then_else(array[int] of var bool: c, array[int] of var int: x, var int: y);

% The first index at which sign * xs is least, as a function, so that it is computed and not searched for.
function var int: esol_first_least(array[int] of var int: xs, int: sign) =
  let { var int: least = min(x in xs)(sign * x) } in
  min(i in index_set(xs))(i + length(xs) * (sign * xs[i] > least));
