\\ Iterates in PARI/GP, of dengue unless named otherwise. A sum is a pair: a vector of rates, in
\\ millionths, and a vector of polynomials in t.
\\ Prints a line "state rate [c0, c1, ...]" for each rate.

collect(m) = my(M = Mat(m)); [M[,1]~, M[,2]~];

scaled(c, a) = [a[1], c * a[2]];

plus(a, b) = {
  my(m = Map(matconcat([a[1]~, a[2]~])), old);
  for (i = 1, #b[1],
    mapput(~m, b[1][i], if (mapisdefined(m, b[1][i], &old), old + b[2][i], b[2][i])));
  collect(m);
}

times(a, b) = {
  my([ra, pa] = a, [rb, pb] = b, rates = setbinop((r, s) -> r + s, Set(ra), Set(rb)));
  my(sums = vector(#rates), k);
  for (i = 1, #ra, for (j = 1, #rb,
    k = vecsearch(rates, ra[i] + rb[j]);
    sums[k] += pa[i] * pb[j]));
  [rates, sums];
}

\\ The polynomial q with q' + m q = p.
particular(p, m) = {
  if (m == 0 || p == 0, return(intformal(p, 't)));
  my(c = Vec(p + 0 * 't), d = #c);
  c[1] /= m;
  for (k = 2, d, c[k] = (c[k] - (d - k + 1) * c[k - 1]) / m);
  Pol(c, 't);
}

\\ The u with u' + a u = g and u(0) = u0.
solution(a, g, u0) = {
  my(q = vector(#g[1], i, particular(g[2][i], a + g[1][i] / 10^6)));
  plus([g[1], q], [[-a * 10^6], [u0 - vecsum([polcoef(p, 0, 't) | p <- q])]]);
}

al = 232198 / 10^6; be = 328879 / 10^6; ga = 3 / 8; et = 323 / 10^4; mu = 46 / 10^6;
start = [7675406 / 7675893, 487 / 7675893, 7 / 125];

report(u, names = ["x", "y", "z"]) = for (s = 1, #u, for (i = 1, #u[s][1], print(names[s], " ", u[s][1][i], " ", Vecrev(u[s][2][i]))));

\\ `one` is 1 for exact coefficients, and 1. for floats.
irvim(n, one) = {
  my(u0 = one * start, [x, y, z] = [[[0], [c]] | c <- u0], xz, yz);
  for (k = 1, n,
    xz = scaled(al, times(x, z));
    yz = times(y, z);
    [x, y, z] = [solution(mu, plus(scaled(-1, xz), [[0], [one * mu]]), u0[1]),
                 solution(be, xz, u0[2]),
                 solution(et, scaled(ga, plus(y, scaled(-1, yz))), u0[3])]);
  report([x, y, z]);
}

rvim(n) = {
  my([x, y, z] = start, xz);
  for (k = 1, n,
    xz = al * (x * z);
    [x, y, z] = start + [intformal(f, 't) | f <- [mu * (1 - x) - xz, xz - be * y, ga * (y - y * z) - et * z]]);
  report([[[0], [p]] | p <- [x, y, z]]);
}

\\ The sum of a[j] * b[k + 1 - j] for j up to k, gathered once.
convolution(a, b, k) = {
  my(rates = Set(concat(vector(k, j, setbinop((r, s) -> r + s, Set(a[j][1]), Set(b[k + 1 - j][1]))))));
  my(sums = vector(#rates), at);
  for (j = 1, k,
    my([ra, pa] = a[j], [rb, pb] = b[k + 1 - j]);
    for (i = 1, #ra, for (m = 1, #rb,
      at = vecsearch(rates, ra[i] + rb[m]);
      sums[at] += pa[i] * pb[m])));
  [rates, sums];
}

hpm(n, one) = {
  my(u0 = one * start, x = vector(n + 1), y = x, z = x, xz);
  [x[1], y[1], z[1]] = [solution(mu, [[0], [one * mu]], u0[1]), [[-be * 10^6], [u0[2]]], [[-et * 10^6], [u0[3]]]];
  for (k = 1, n,
    xz = scaled(al, convolution(x, z, k));
    x[k + 1] = solution(mu, scaled(-1, xz), 0);
    y[k + 1] = solution(be, xz, 0);
    z[k + 1] = solution(et, scaled(ga, plus(y[k], scaled(-1, convolution(y, z, k)))), 0));
  report([fold(plus, u) | u <- [x, y, z]]);
}

\\ IRVIM, with beta/N = 3/50, gamma = 1/5, sigma = nu = 1/2, mu = 3/25 and N = 15.
meningitis(n, one) = {
  my(u0 = one * [10, 5, 0, 0], [s, e, i, r] = [[[0], [c]] | c <- u0], si);
  for (k = 1, n,
    si = scaled(3 / 50, times(s, i));
    [s, e, i, r] = [solution(31 / 50, plus(scaled(-1, si), [[0], [one * 9 / 5]]), u0[1]),
                    solution(31 / 50, si, u0[2]),
                    solution(8 / 25, scaled(1 / 2, e), u0[3]),
                    solution(3 / 25, plus(scaled(1 / 5, i), scaled(1 / 2, s)), u0[4])]);
  report([s, e, i, r], Vec("SEIR"));
}

\\ RVIM, with mu = 1/2.
vanderpol(n) = {
  my(x = 2 + 0 * 't);
  for (k = 1, n, x = 2 + intformal(intformal((1 - x^2) * deriv(x, 't) / 2 - x, 't), 't));
  report([[[0], [p]] | p <- [x, deriv(x, 't)]], ["x", "x'"]);
}
