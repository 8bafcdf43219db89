\\ PARI's side of `benches/src/bin/wide.rs`. Each function prints the answer and the CPU seconds of the work.

report(answer, start) = printf("%d %.3f\n", answer, (getabstime() - start) / 1000.);

\\ Counts the probable primes of a range.
count_primes(first, last) = my(start = getabstime(), found = 0); forprime(p = first, last, found++); report(found, start);

\\ Counts the numbers in a file that are proved prime.
prove(file) = my(numbers = readvec(file), start = getabstime()); report(vecsum(apply(isprime, numbers)), start);

\\ Counts the prime factors of the numbers in a file.
count_factors(file) = my(numbers = readvec(file), start = getabstime()); report(vecsum([vecsum(factor(n)[, 2]) | n <- numbers]), start);
