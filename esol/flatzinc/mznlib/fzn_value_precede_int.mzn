% The first place of each value is computed. The standard decomposition has a Boolean to search for at each place.
predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: x) =
  let { array[int] of var int: xs = array1d(x); int: n = length(x) } in
  n = 0 \/ min([n] ++ [i + n * (xs[i] != s) | i in 1..n]) < min([n + 1] ++ [i + n * (xs[i] != t) | i in 1..n]);
