//! The formula, term by term. Quotients and roots are rounded down.
//!
//! Each sum but those of divisors adds up g(d) M(x / d) over all d, where M is Mertens's function. For mu, g is 1 at
//! d = 1 alone. For lambda it is 1 at the squares, and for phi it is d. The square-free integers number the sum of
//! M(sqrt(x / d)). The d whose argument is at most u are the [`tail`], for which M is sieved.
//!
//! From here on k, j and n are prime to 30. For y >= 30 the sum of M(y / n) over all n is 0. Inverting that turns the
//! other d into the sum of -f(k) S(x / k) over k <= K = x / (u + 1), where f is the function itself, and S(y) adds up
//! M(y / n) over the n with y / n <= u. The factors 2, 3 and 5 of d make further sums of this kind, as
//! [`groups`](crate::groups) lists.
//!
//! Let M' add up mu(j). Then M(t) is the sum of mu(e) M'(t / e) over the divisors e of 30. Dirichlet's hyperbola
//! splits S(y) at some j = v, with 30 (v + 1) <= u + 1:
//!
//! ```text
//! S(y) = sum of mu(j) C(y / j) over j <= v  -  M'(v) C(y / (v + 1))                      the counts
//!      + sum of mu(e) M'(t / e) over n and e with t = y / n <= u and t / e > v           the lookups
//! ```
//!
//! C is [`signed_count`](crate::wheel::signed_count). So all three variables run over the wheel, and one table serves
//! all e at once.
//!
//! For mu itself, the terms with j <= K are symmetric in k and j. Those with j > k count twice, and those with j < k
//! are left out. That makes the steps at most a multiple of x^(2/3) whatever K is, so u need only be near sqrt(30 x).

pub(crate) mod counts;
pub(crate) mod divisors;
pub(crate) mod lookups;
pub(crate) mod sweep;
pub(crate) mod tail;
