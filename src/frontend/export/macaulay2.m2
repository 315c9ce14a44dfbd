-- The routines. A list of vectors is {rank, {v1, v2, ...}}, where a vector is the list of its entries.
-- The empty one may have rank 0.

spbwIdeal = flatten entries gens gb matrix {apply(spbwIdeal, given -> promote(given, spbwRing))};
spbwModuli = gb map(spbwRing^1, spbwRing^#spbwIdeal, {spbwIdeal});

spbwElement = given -> promote(given, spbwRing) % spbwModuli;
spbwCommutator = (left, right) -> left*right - right*left;
spbwVector = given -> (row := apply(toList sequence given, spbwElement); {#row, {row}});
spbwJoin = given -> (parts := toList sequence given; {max prepend(0, apply(parts, first)), flatten apply(parts, last)});
spbwRank = given -> max(1, given#0);
spbwLength = given -> #(given#1);
spbwItem = (given, place) -> {given#0, {given#1#(place - 1)}};
spbwEntry = (given, place) -> given#1#0#(place - 1);

-- The same list in the larger of its own rank and that of another. Zero fits any rank.
spbwBeside = (given, other) -> (
  width := max(spbwRank given, other#0);
  {width, apply(given#1, row -> row | toList(width - #row : 0_spbwRing))});

spbwMatrix = given -> map(spbwRing^(spbwRank given), spbwRing^(#(given#1)), (row, column) -> given#1#column#row);

-- The first entries of the columns of a matrix, modulo the ideal of the algebra.
spbwRows = (given, width) -> {width, apply(numcols given, column -> apply(width, row -> spbwElement given_(row, column)))};

-- The ideal of the algebra at each position.
spbwZeros = width -> {width, flatten table(width, spbwIdeal, (place, entry) -> apply(width, row -> if row == place then entry else 0_spbwRing))};

spbwPreimage = given -> gb spbwMatrix spbwJoin(given, spbwZeros spbwRank given);

-- The built-in `sort` disregards a position that is compared first, so the leading terms are peeled off their sum.
spbwAscending = given -> (
  leads := apply(numcols given, column -> flatten entries leadTerm given_{column});
  places := hashTable apply(#leads, column -> leads#column => column);
  rest := (leadTerm given) * map(source given, spbwRing^1, (row, column) -> 1_spbwRing);
  given_(reverse apply(#leads, unused -> (largest := leadTerm rest; rest = rest - largest; places#(flatten entries largest)))));

-- A basis as the manual has it: monic, ascending, and without the leading terms of the algebra's ideal.
spbwBasis = given -> (
  found := spbwAscending gens spbwPreimage given;
  zeros := gb leadTerm spbwMatrix spbwZeros spbwRank given;
  kept := select(toList(0 ..< numcols found), column -> leadTerm found_{column} % zeros != 0);
  {spbwRank given, apply(kept, column -> (
    leading := first select(flatten entries leadTerm found_{column}, entry -> entry != 0);
    unit := if isField spbwField then 1/leadCoefficient leading else 1;
    apply(flatten entries found_{column}, entry -> unit*entry)))});

spbwNormal = (targets, given) -> (
  rows := spbwBeside(targets, given);
  spbwRows(spbwMatrix rows % spbwPreimage spbwBeside(given, targets), rows#0));

spbwContained = (targets, given) -> spbwMatrix spbwNormal(targets, given) == 0;
spbwEqual = (left, right) -> spbwContained(left, right) and spbwContained(right, left);
spbwIdentical = (left, right) -> (spbwBeside(left, right))#1 == (spbwBeside(right, left))#1;

spbwLift = (targets, given) -> (
  if not spbwContained(targets, given) then error "a vector is not contained in the module";
  rows := gb(spbwMatrix spbwJoin(given, spbwZeros spbwRank given), ChangeMatrix => true);
  spbwRows(spbwMatrix spbwBeside(targets, given) // rows, #(given#1)));

-- The basis of all h for which the sum of h_i*tracked_i lies in the other module.
spbwRelations = (tracked, given) -> (
  found := syz spbwMatrix spbwJoin(tracked, given, spbwZeros spbwRank tracked);
  spbwBasis spbwRows(found, #(tracked#1)));

spbwLeftTimes = (multiplier, given) -> {given#0, applyTable(given#1, entry -> spbwElement(multiplier*entry))};
spbwTimesRight = (given, multiplier) -> {given#0, applyTable(given#1, entry -> spbwElement(entry*multiplier))};
spbwAdd = (left, right) -> {left#0, left#1 + right#1};

spbwCombine = (cofactors, given) -> {given#0, apply(cofactors#1, row -> apply(given#0, place ->
  spbwElement sum(#(given#1), column -> row#column * given#1#column#place)))};

spbwProduct = (left, right) -> {right#0, flatten apply(left#1, row -> last spbwLeftTimes(row#0, right))};
spbwTranspose = given -> {#(given#1), transpose given#1};
spbwIntersect = (left, right) -> spbwBasis spbwCombine(spbwRelations(left, right), left);
spbwKernel = (left, right, images) -> spbwBasis spbwCombine(spbwRelations(spbwCombine(images, right), spbwJoin()), left);

spbwEliminate = (given, removed) -> spbwBasis spbwRows(gens eliminate(flatten removed#1, ideal gens spbwPreimage given), 1);
spbwQuotient = (given, divisors) -> spbwBasis spbwRows(gens(image gens spbwPreimage given : ideal spbwMatrix divisors), spbwRank given);
spbwSaturate = (given, divisors) -> spbwBasis spbwRows(gens saturate(image gens spbwPreimage given, ideal spbwMatrix divisors), spbwRank given);
spbwRadicalMember = (targets, given) -> spbwContained(spbwVector 1, spbwSaturate(given, targets));
spbwBases = ideals -> apply(select(ideals, found -> found != 1), found -> spbwBasis spbwRows(gens found, 1));
spbwMinimalPrimes = given -> spbwBases minimalPrimes ideal gens spbwPreimage given;
spbwAssociatedPrimes = given -> spbwBases associatedPrimes ideal gens spbwPreimage given;
spbwCount = given -> #given;
spbwRadical = given -> spbwBasis spbwRows(gens radical ideal gens spbwPreimage given, 1);

-- At each position, commutative polynomials modulo the leading monomials. An exterior variable has the square 0.
spbwStaircases = given -> (
  plain := QQ(monoid[Variables => numgens spbwRing]);
  squares := apply(select(numgens spbwRing, place -> spbwRing_place^2 == 0), place -> plain_place^2);
  apply(entries leadTerm gens spbwPreimage given, row -> (
    leads := apply(select(row, entry -> entry != 0), entry -> plain_(first exponents entry));
    plain^1/ideal prepend(0_plain, leads | squares))));

spbwGrowth = given -> max apply(spbwStaircases given, dim);
spbwDimension = given -> if spbwGrowth given > 0 then "infinite" else sum(spbwStaircases given, degree);

spbwText = row -> "(" | demark(", ", apply(row, toString)) | (if #row == 1 then ",)" else ")");
spbwShow = (label, shown) -> (printWidth = 0; << label << " = " << shown << endl;);
spbwElementsText = given -> "[" | demark(", ", apply(given#1, row -> toString first row)) | "]";
spbwShowElements = (label, given) -> spbwShow(label, spbwElementsText given);
spbwShowIdeals = (label, given) -> spbwShow(label, "[" | demark(", ", apply(given, spbwElementsText)) | "]");
spbwShowVectors = (label, given) -> spbwShow(label, "[" | demark(", ", apply(given#1, spbwText)) | "]");
spbwShowVector = (label, given) -> spbwShow(label, spbwText given#1#0);
spbwShowElement = spbwShowCount = spbwShowTruth = (label, given) -> spbwShow(label, toString given);
