#!/usr/bin/perl
# Math::Prime::Util::GMP's side of `benches/src/bin/wide.rs`. Prints the answer and the CPU seconds of the work.
#
#   wide.pl primes|twins|sextuplets FIRST LAST    counts probable matches
#   wide.pl factor FILE                           counts the prime factors of the numbers in FILE
use strict;
use warnings;
use Math::Prime::Util::GMP qw(factor sieve_prime_cluster sieve_primes sieve_twin_primes);
use Time::HiRes qw(CLOCK_PROCESS_CPUTIME_ID clock_gettime);

my ($task, @arguments) = @ARGV;
my ($first, $last) = @arguments;
my @numbers;
if ($task eq 'factor') {
    open my $file, '<', $arguments[0] or die "$arguments[0]: $!\n";
    chomp(@numbers = <$file>);
}
my %tasks = (
    primes     => sub { sieve_primes($first, $last) },
    twins      => sub { sieve_twin_primes($first, $last) },
    sextuplets => sub { sieve_prime_cluster($first, $last, 4, 6, 10, 12, 16) },
    factor     => sub { map { factor($_) } @numbers },
);
my $work  = $tasks{$task} or die "unknown task $task\n";
my $start = clock_gettime(CLOCK_PROCESS_CPUTIME_ID);
my @found = $work->();
printf "%d %.6f\n", scalar @found, clock_gettime(CLOCK_PROCESS_CPUTIME_ID) - $start;
