// primeroll for C++17: ranges for `for` loops, vectors and exceptions. primeroll.h tells what each call does, and what
// is safe across threads. Ranges include both ends.

#ifndef PRIMEROLL_HPP
#define PRIMEROLL_HPP

// Microsoft's compiler does not keep `__cplusplus` up to date.
#if __cplusplus < 201703L && !defined(_MSC_VER)
#error "primeroll.hpp needs C++17 or later"
#endif

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "primeroll.h"

namespace primeroll {

// What any call throws where its C function fails.
class error : public std::runtime_error {
public:
    error(primeroll_status status, const char *message) : std::runtime_error(message), status_(status) {}

    primeroll_status status() const noexcept { return status_; }

private:
    primeroll_status status_;
};

namespace detail {

inline void check(primeroll_status status) {
    if (status != PRIMEROLL_OK) throw error(status, primeroll_error_message());
}

// Calls a C function whose last parameter receives the result.
template <class Result, class Function, class... Arguments>
Result result_of(Function function, Arguments... arguments) {
    Result result{};
    check(function(arguments..., &result));
    return result;
}

template <class T>
constexpr primeroll_type type_of() {
    if constexpr (std::is_same_v<T, std::int8_t>) return PRIMEROLL_INT8;
    else if constexpr (std::is_same_v<T, std::int32_t>) return PRIMEROLL_INT32;
    else if constexpr (std::is_same_v<T, std::int64_t>) return PRIMEROLL_INT64;
    else {
        static_assert(std::is_same_v<T, std::uint64_t>, "values are int8_t, int32_t, int64_t or uint64_t");
        return PRIMEROLL_UINT64;
    }
}

}  // namespace detail

// Each setter returns the object, so that `count(0, stop, options().threads(2).tuplets(2))` works.
class options {
public:
    using progress_function = std::function<void(std::uint64_t done, std::uint64_t total)>;

    options &threads(std::size_t most) { return set(primeroll_set_threads, most); }
    options &memory_limit(std::uint64_t bytes) { return set(primeroll_set_memory_limit, bytes); }
    options &state(const std::string &directory, double seconds = 30) {
        return set(primeroll_set_state, directory.c_str(), seconds);
    }

    // If `report` throws, the program terminates. To stop a job, call `set_cancelled`.
    options &progress(progress_function report) {
        auto kept = std::make_unique<progress_function>(std::move(report));
        set(primeroll_set_progress, *kept ? call : nullptr, kept.get());
        report_ = std::move(kept);
        return *this;
    }

    // It may be called from any thread, while jobs run.
    void set_cancelled(bool is_cancelled = true) const { detail::check(primeroll_set_cancelled(get(), is_cancelled)); }

    options &tuplets(std::uint32_t size) { return set(primeroll_select_tuplets, size); }
    options &pattern(const std::vector<std::uint64_t> &offsets) {
        return set(primeroll_select_pattern, offsets.data(), offsets.size());
    }
    options &progression(std::uint64_t modulus, std::uint64_t residue) {
        return set(primeroll_select_progression, modulus, residue);
    }
    options &forms(const std::vector<primeroll_form> &all) {
        return set(primeroll_select_forms, all.data(), all.size());
    }

    // For the C functions. This object still owns it.
    const primeroll_options *get() const noexcept { return raw_.get(); }

private:
    struct deleter {
        void operator()(primeroll_options *raw) const noexcept { primeroll_options_free(raw); }
    };

    static void call(std::uint64_t done, std::uint64_t total, void *report) noexcept {
        (*static_cast<progress_function *>(report))(done, total);
    }

    template <class Setter, class... Arguments>
    options &set(Setter setter, Arguments... arguments) {
        detail::check(setter(raw_.get(), arguments...));
        return *this;
    }

    std::unique_ptr<primeroll_options, deleter> raw_{primeroll_options_new()};
    std::unique_ptr<progress_function> report_;
};

// The primes of a range, for one pass. Its iterators are valid until it is moved or destroyed.
template <bool ascends>
class prime_range {
public:
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = std::uint64_t;
        using difference_type = std::ptrdiff_t;
        using pointer = const std::uint64_t *;
        using reference = std::uint64_t;

        // The end of any range.
        iterator() = default;

        std::uint64_t operator*() const noexcept { return prime_; }

        iterator &operator++() {
            if (!(ascends ? primeroll_next(raw_, &prime_) : primeroll_prev(raw_, &prime_))) {
                detail::check(primeroll_iterator_close(std::exchange(raw_, nullptr)));
            }
            return *this;
        }

        iterator operator++(int) {
            iterator before = *this;
            ++*this;
            return before;
        }

        bool operator==(const iterator &other) const noexcept { return raw_ == other.raw_; }
        bool operator!=(const iterator &other) const noexcept { return raw_ != other.raw_; }

    private:
        friend prime_range;
        explicit iterator(primeroll_iterator *raw) noexcept : raw_(raw) {}

        primeroll_iterator *raw_ = nullptr;
        std::uint64_t prime_ = 0;
    };

    prime_range(std::uint64_t start, std::uint64_t stop, const options &how = {}) {
        detail::check(primeroll_iterator_open(&raw_, start, stop, how.get()));
    }
    prime_range(prime_range &&other) noexcept : raw_(std::exchange(other.raw_, {})) {}
    prime_range &operator=(prime_range &&other) noexcept {
        std::swap(raw_, other.raw_);
        return *this;
    }
    ~prime_range() { primeroll_iterator_close(&raw_); }

    // Takes the next prime, so a second loop goes on after the last one that the first saw.
    iterator begin() { return ++iterator(&raw_); }
    iterator end() noexcept { return {}; }

private:
    primeroll_iterator raw_{};
};

inline prime_range<true> primes(std::uint64_t start = 0, std::uint64_t stop = UINT64_MAX, const options &how = {}) {
    return {start, stop, how};
}

// From `stop` down to `start`.
inline prime_range<false> primes_descending(std::uint64_t start, std::uint64_t stop, const options &how = {}) {
    return {start, stop, how};
}

inline bool is_prime(std::uint64_t n) noexcept { return primeroll_is_prime(n); }

inline std::uint64_t next_prime(std::uint64_t n) { return detail::result_of<std::uint64_t>(primeroll_next_prime, n); }

inline std::uint64_t prev_prime(std::uint64_t n) { return detail::result_of<std::uint64_t>(primeroll_prev_prime, n); }

// Each prime factor with its exponent, ascending.
inline std::vector<std::pair<std::uint64_t, std::uint32_t>> factor(std::uint64_t n) {
    const auto found = detail::result_of<primeroll_factors>(primeroll_factor, n);
    std::vector<std::pair<std::uint64_t, std::uint32_t>> factors;
    for (std::uint32_t i = 0; i < found.count; i++) factors.emplace_back(found.primes[i], found.exponents[i]);
    return factors;
}

inline std::uint64_t count(std::uint64_t start, std::uint64_t stop, const options &how = {}) {
    return detail::result_of<std::uint64_t>(primeroll_count, start, stop, how.get());
}

inline primeroll_int128 sum(std::uint64_t start, std::uint64_t stop, const options &how = {}) {
    return detail::result_of<primeroll_int128>(primeroll_sum, start, stop, how.get());
}

inline std::uint64_t nth(std::uint64_t n, std::uint64_t after = 0, const options &how = {}) {
    return detail::result_of<std::uint64_t>(primeroll_nth, n, after, how.get());
}

// The primes of a range, found on all threads. They are counted first, and each of the two jobs reports its progress.
inline std::vector<std::uint64_t> list(std::uint64_t start, std::uint64_t stop, const options &how = {}) {
    const auto fill = [&](std::uint64_t first, std::uint64_t last, std::vector<std::uint64_t> out) {
        detail::result_of<std::uint64_t>(primeroll_fill, first, last, how.get(), out.data(), out.size());
        return out;
    };
    fill(1, 0, {});  // This refuses state, which the count would take.
    const std::uint64_t size = count(start, stop, how);
    if (size > SIZE_MAX / sizeof size) throw std::length_error("primeroll::list: too many primes for a vector");
    return fill(start, stop, std::vector<std::uint64_t>(static_cast<std::size_t>(size)));
}

inline primeroll_int128 value(primeroll_function function, std::uint64_t n) {
    return detail::result_of<primeroll_int128>(primeroll_value, function, n);
}

// The values at `size` integers from `start` on.
template <class T = std::int64_t>
std::vector<T> values(primeroll_function function, std::uint64_t start, std::size_t size, const options &how = {}) {
    std::vector<T> out(size);
    detail::check(primeroll_fill_values(function, start, how.get(), detail::type_of<T>(), out.data(), size));
    return out;
}

inline primeroll_int128 sum_values(primeroll_function function, std::uint64_t start, std::uint64_t stop,
                                   const options &how = {}) {
    return detail::result_of<primeroll_int128>(primeroll_sum_values, function, start, stop, how.get());
}

inline std::string to_string(primeroll_int128 number) {
    char text[PRIMEROLL_INT128_TEXT_SIZE];
    detail::check(primeroll_int128_text(number, text, sizeof text));
    return text;
}

}  // namespace primeroll

#endif
