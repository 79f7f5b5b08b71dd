/* The yardstick: libsharp doing only the transforms of one shallow-water step, once for each level.
 * Usage: sharp-driver TRUNCATION NLON LEVELS. For each number of milliseconds on standard input,
 * it repeats the step for that long and prints the mean time of one, in milliseconds. */
#include <complex.h>
#include <libsharp/sharp.h>
#include <libsharp/sharp_almhelpers.h>
#include <libsharp/sharp_geomhelpers.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { TO_GRID = 4, FIELDS = 9 };

typedef struct {
  double complex *spectra[FIELDS];
  double *grids[FIELDS];
} Level;

static sharp_geom_info *geometry;
static sharp_alm_info *truncation;

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

/* A vector (spin 1) takes two fields. */
static void transform(sharp_jobtype job, int spin, Level *level, int field) {
  sharp_execute(job, spin, level->spectra + field, level->grids + field, geometry, truncation, SHARP_DP, NULL, NULL);
}

static void step(Level *level) {
  transform(SHARP_ALM2MAP, 1, level, 0);
  transform(SHARP_ALM2MAP, 0, level, 2);
  transform(SHARP_ALM2MAP, 0, level, 3);
  transform(SHARP_MAP2ALM, 1, level, TO_GRID);
  transform(SHARP_MAP2ALM, 1, level, TO_GRID + 2);
  transform(SHARP_MAP2ALM, 0, level, TO_GRID + 4);
}

static void *random_doubles(size_t count) {
  double *values = malloc(count * sizeof *values);
  if (!values) exit(EXIT_FAILURE);
  for (size_t i = 0; i < count; i++) values[i] = drand48() - 0.5;
  return values;
}

int main(int argc, char **argv) {
  if (argc != 4) return EXIT_FAILURE;
  const int degree = atoi(argv[1]), nlon = atoi(argv[2]), count = atoi(argv[3]);
  sharp_make_gauss_geom_info(nlon / 2, nlon, 0, 1, nlon, &geometry);
  sharp_make_triangular_alm_info(degree, degree, 1, &truncation);
  Level *levels = calloc(count, sizeof *levels);
  for (int k = 0; k < count; k++) {
    for (int field = 0; field < FIELDS; field++) {
      levels[k].spectra[field] = random_doubles((size_t)(degree + 1) * (degree + 2));
      levels[k].grids[field] = random_doubles((size_t)nlon * nlon / 2);
    }
  }
  for (double wanted; scanf("%lf", &wanted) == 1; fflush(stdout)) {
    const double start = milliseconds();
    int steps = 0;
    do {
      for (int k = 0; k < count; k++) step(levels + k);
      steps++;
    } while (milliseconds() - start < wanted);
    printf("%.6f\n", (milliseconds() - start) / steps);
  }
  return EXIT_SUCCESS;
}
