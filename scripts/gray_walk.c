/* The baseline of the benchmarks: a Gray-code walk that counts codewords by units and twos.
   Arguments: the odd and twos masks of each step. Prints the seconds, then one count to keep the work alive. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static uint64_t counts[65][65];

int main(int argc, char **argv) {
    uint64_t step_odd[64], step_twos[64], odd = 0, twos = 0;
    int steps = (argc - 1) / 2;
    for (int i = 0; i < steps; i++) {
        step_odd[i] = strtoull(argv[2 * i + 1], NULL, 10);
        step_twos[i] = strtoull(argv[2 * i + 2], NULL, 10);
    }
    clock_t start = clock();
    for (uint64_t index = 1; index >> steps == 0; index++) {
        int i = __builtin_ctzll(index);
        twos ^= step_twos[i] ^ (odd & step_odd[i]);
        odd ^= step_odd[i];
        counts[__builtin_popcountll(odd)][__builtin_popcountll(twos & ~odd)]++;
    }
    printf("%f %llu\n", (double)(clock() - start) / CLOCKS_PER_SEC, (unsigned long long)counts[12][4]);
}
