// Every function of primeroll.hpp. It saves state under $SCRATCH.

#include <algorithm>
#include <numeric>
#include <primeroll.hpp>

#include "check.h"

using words = std::vector<std::uint64_t>;

template <class Range>
static words all_of(Range range) {
    return words(range.begin(), range.end());
}

template <class Call>
static bool fails(primeroll_status status, const std::string &cause, Call call) {
    try {
        call();
    } catch (const primeroll::error &error) {
        return error.status() == status && std::string(error.what()).find(cause) != std::string::npos;
    }
    return false;
}

static void test_ranges() {
    std::uint64_t sum = 0;
    for (std::uint64_t prime : primeroll::primes(0, 2000000)) sum += prime;
    CHECK(sum == 142913828922 && primeroll::sum(0, 2000000).low == sum);
    CHECK(all_of(primeroll::primes_descending(3, 11)) == (words{11, 7, 5, 3}));
    CHECK(all_of(primeroll::primes(SECOND_LAST_PRIME)) == (words{SECOND_LAST_PRIME, LAST_PRIME}));
    CHECK(all_of(primeroll::primes(24, 28)).empty());

    auto endless = primeroll::primes();
    CHECK(*std::find_if(endless.begin(), endless.end(), [](auto prime) { return prime > 100; }) == 101);
    auto moved = std::move(endless);
    auto at = moved.begin();
    CHECK(*at++ == 103 && *at == 107);
    moved = primeroll::primes(0, 10);
    CHECK(std::accumulate(moved.begin(), moved.end(), std::uint64_t{0}) == 17 && moved.begin() == moved.end());
}

static void test_results() {
    CHECK(primeroll::is_prime(97) && primeroll::next_prime(97) == 101 && primeroll::prev_prime(97) == 89);
    CHECK(primeroll::factor(72) == (decltype(primeroll::factor(0)){{2, 3}, {3, 2}}));
    CHECK(primeroll::count(0, 1000) == 168 && primeroll::nth(25) == 97 && primeroll::nth(2, 100) == 103);
    CHECK(primeroll::list(0, 3000000) == all_of(primeroll::primes(0, 3000000)) && primeroll::list(9, 1).empty());
    CHECK(primeroll::value(PRIMEROLL_TOTIENT, 10).low == 4);
    CHECK(primeroll::to_string(primeroll::sum_values(PRIMEROLL_MOEBIUS, 1, 10000)) == "-23");
    CHECK(primeroll::values(PRIMEROLL_DIVISOR_SUM, 5, 2) == (std::vector<std::int64_t>{6, 12}));
    CHECK(primeroll::values<std::int8_t>(PRIMEROLL_MOEBIUS, 4, 2) == (std::vector<std::int8_t>{0, -1}));
    CHECK(primeroll::values<std::int32_t>(PRIMEROLL_OMEGA, 5, 2) == (std::vector<std::int32_t>{1, 2}));
    CHECK(primeroll::values<std::uint64_t>(PRIMEROLL_TOTIENT, LAST_PRIME, 1) == words{LAST_PRIME - 1});
    CHECK(fails(PRIMEROLL_NO_PRIME, "below 2", [] { primeroll::prev_prime(2); }));
    CHECK(fails(PRIMEROLL_OVERFLOW, "130", [] { primeroll::values<std::int8_t>(PRIMEROLL_TOTIENT, 131, 1); }));
}

static void test_options() {
    using primeroll::options;
    CHECK(primeroll::count(0, 1000, options().threads(1).memory_limit(1 << 24).tuplets(2)) == 35);
    CHECK(all_of(primeroll::primes(0, 17, options().pattern({0, 6}))) == (words{5, 7, 11}));
    CHECK(primeroll::list(0, 20, options().progression(4, 1)) == (words{5, 13, 17}));
    CHECK(primeroll::list(0, 11, options().forms({{1, 0}, {2, 1}})) == (words{2, 3, 5, 11}));
    CHECK(fails(PRIMEROLL_INVALID, "not 9", [] { options().tuplets(9); }));
    CHECK(fails(PRIMEROLL_INVALID, "null pointer", [] { options().progress(nullptr); }));

    std::uint64_t left = 1;
    options first;
    first.state(std::getenv("SCRATCH")).progress([&](std::uint64_t done, std::uint64_t total) { left = total - done; });
    const options moved = std::move(first);
    CHECK(fails(PRIMEROLL_INVALID, "saved", [&] { primeroll::list(0, 10, moved); }));
    CHECK(fails(PRIMEROLL_INVALID, "no state", [&] { primeroll::primes(0, 10, moved); }));
    moved.set_cancelled();
    CHECK(fails(PRIMEROLL_CANCELLED, "cancelled", [&] { primeroll::count(0, 1000000, moved); }));
    moved.set_cancelled(false);
    CHECK(primeroll::count(0, 1000000, moved) == 78498 && left == 0);
}

int main() {
    test_ranges();
    test_results();
    test_options();
}
