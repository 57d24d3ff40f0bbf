/* Times UNU.RAN's PINV, at its default settings, on one of the benchmark's six
 * densities. Prints the least nanoseconds a draw and the least nanoseconds a set-up.
 * A second argument, tdr or ars, times that method on the normal or the gamma. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unuran.h>

#define DENSITY(name, value) \
    static double name(double x, const UNUR_DISTR *unused) { (void)unused; return value; }

DENSITY(normal, exp(-x * x / 2))
DENSITY(gamma25, pow(x, 1.5) * exp(-x))
DENSITY(cauchy, 1 / (1 + x * x))
DENSITY(cos2_gauss, cos(x) * cos(x) * exp(-x * x))
DENSITY(beta32, x * x * (1 - x))
DENSITY(bimodal, exp(-(x + 2) * (x + 2) / 2) + exp(-2 * (x - 2) * (x - 2)))

DENSITY(normal_slope, -x * exp(-x * x / 2))
DENSITY(normal_log, -x * x / 2)
DENSITY(normal_score, -x)
DENSITY(gamma25_slope, (1.5 - x) * sqrt(x) * exp(-x))
DENSITY(gamma25_log, 1.5 * log(x) - x)
DENSITY(gamma25_score, 1.5 / x - 1)

/* PINV needs a point where the density is not small. */
static const struct density {
    const char *name;
    UNUR_FUNCT_CONT *pdf;
    double low, high, centre;
    UNUR_FUNCT_CONT *slope, *log, *score; /* for TDR and ARS */
} densities[] = {
    {"normal", normal, -INFINITY, INFINITY, 0, normal_slope, normal_log, normal_score},
    {"gamma", gamma25, 0, INFINITY, 1.5, gamma25_slope, gamma25_log, gamma25_score},
    {"cauchy", cauchy, -INFINITY, INFINITY, 0},
    {"cos2-gauss", cos2_gauss, -INFINITY, INFINITY, 0},
    {"beta", beta32, 0, 1, 0.6},
    {"bimodal", bimodal, -INFINITY, INFINITY, -2},
};

/* xoshiro256+, which Blackman and Vigna recommend for floats. */
static double xoshiro(void *state) {
    uint64_t *s = state, result = s[0] + s[3], shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = s[3] << 45 | s[3] >> 19;
    return (double)(int64_t)(result >> 11) * 0x1p-53;
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1e9 + t.tv_nsec;
}

static UNUR_PAR *(*method)(const UNUR_DISTR *) = unur_pinv_new;

static UNUR_GEN *set_up(const struct density *d) {
    UNUR_DISTR *distribution = unur_distr_cont_new();
    if (method == unur_ars_new) {
        unur_distr_cont_set_logpdf(distribution, d->log);
        unur_distr_cont_set_dlogpdf(distribution, d->score);
    } else {
        unur_distr_cont_set_pdf(distribution, d->pdf);
    }
    if (method == unur_tdr_new)
        unur_distr_cont_set_dpdf(distribution, d->slope);
    unur_distr_cont_set_domain(distribution, d->low, d->high);
    unur_distr_cont_set_center(distribution, d->centre);
    UNUR_GEN *generator = unur_init(method(distribution));
    unur_distr_free(distribution);
    return generator;
}

/* The same buffer and lengths of run as on the Go side. */
enum { BUFFER = 4096, FILLS = 16, RUNS = 200 };
double draws[BUFFER];

static int measure(const struct density *d) {
    double fill = INFINITY, setup = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        double start = now();
        UNUR_GEN *generator = set_up(d);
        if (!generator) {
            fprintf(stderr, "UNU.RAN refuses %s\n", d->name);
            return 1;
        }
        draws[0] = unur_sample_cont(generator);
        setup = fmin(setup, now() - start);

        start = now();
        for (int i = 0; i < FILLS * BUFFER; i++)
            draws[i % BUFFER] = unur_sample_cont(generator);
        fill = fmin(fill, (now() - start) / (FILLS * BUFFER));
        unur_free(generator);
    }
    printf("%g %g\n", fill, setup);
    return 0;
}

int main(int argc, char **argv) {
    static uint64_t state[4] = {0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 42};
    unur_set_default_urng(unur_urng_new(xoshiro, state));
    if (argc == 3)
        method = strcmp(argv[2], "tdr") == 0 ? unur_tdr_new : unur_ars_new;
    for (size_t i = 0; argc >= 2 && i < sizeof densities / sizeof *densities; i++)
        if (strcmp(argv[1], densities[i].name) == 0)
            return measure(&densities[i]);
    fprintf(stderr, "usage: pinv normal|gamma|cauchy|cos2-gauss|beta|bimodal [tdr|ars]\n");
    return 2;
}
