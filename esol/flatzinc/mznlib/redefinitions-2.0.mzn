predicate bool_clause_reif(array[int] of var bool: as, array[int] of var bool: bs, var bool: b);
predicate array_int_maximum(var int: m, array[int] of var int: xs);
predicate array_int_minimum(var int: m, array[int] of var int: xs);
predicate array_float_maximum(var float: m, array[int] of var float: xs);
predicate array_float_minimum(var float: m, array[int] of var float: xs);

% A predicate with no body needs a reified version of its own.
predicate array_int_maximum_reif(var int: m, array[int] of var int: xs, var bool: b) =
  b <-> if length(xs) = 0 then false else m = max(xs) endif;
predicate array_int_minimum_reif(var int: m, array[int] of var int: xs, var bool: b) =
  b <-> if length(xs) = 0 then false else m = min(xs) endif;
