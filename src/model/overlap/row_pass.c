#include "model/overlap/row_pass.h"

#include <string.h>

/* Rows handled together, so that each visit to a column moves several cache lines. */
enum { BAND = 8 * BATCH };

static void unpack(const Operand *operand, Row row, RowForm form, float *line, int length) {
    const uint64_t *bits = operand_row(operand, row);
    int width = operand->bits.size.x, shift = operand->bits.origin.x;
    for (int x = row_find(bits, 0, width, true); x < width;) {
        int end = row_find(bits, x, width, false);
        if (form == ROWS_DIFFERENCED) {
            line[wrapped(shift + x - 1, length)] = -1;
            line[wrapped(shift + end - 1, length)] = 1;
        } else {
            for (; x < end; x++)
                line[wrapped(shift + x, length)] = 1;
        }
        x = row_find(bits, end, width, true);
    }
}

static size_t band_size(size_t first, size_t count) {
    return count - first < BAND ? count - first : BAND;
}

void rows_forward(const Transform *t, const Operand *operand, const Rows *rows, RowForm form,
                  Columns columns, int threads) {
#pragma omp parallel num_threads(threads)
    {
        float *lines = (float *)transform_batch(t);
        Complex *band = complex_array((size_t)BAND * t->x_pitch);
#pragma omp for schedule(dynamic, 4)
        for (size_t first = 0; first < rows->count; first += BAND) {
            size_t size = band_size(first, rows->count);
            for (size_t batch = 0; batch < size; batch += BATCH) {
                memset(lines, 0, sizeof *lines * BATCH * t->size.x);
                for (size_t r = batch; r < size && r < batch + BATCH; r++)
                    unpack(operand, rows->items[first + r], form, lines + (r - batch) * t->size.x,
                           t->size.x);
                fftwf_execute_dft_r2c(t->x_forward, lines,
                                      (fftwf_complex *)(band + batch * t->x_pitch));
            }
            for (int k = 0; k < t->frequencies; k++)
                for (size_t r = 0; r < size; r++)
                    columns.values[k * columns.pitch + first + r] = band[r * t->x_pitch + k];
        }
        free(band);
        free(lines);
    }
}

static void load_band(const Transform *t, Columns columns, size_t first, size_t size,
                      Complex *band) {
    enum { AHEAD = 4 }; /* columns are too far apart for the processor to guess the next */
    for (int k = 0; k < t->frequencies; k++) {
        const Complex *column = columns.values + k * columns.pitch + first;
        if (k + AHEAD < t->frequencies)
            prefetch(column + AHEAD * columns.pitch, (int)size);
        for (size_t r = 0; r < size; r++)
            band[r * t->x_pitch + k] = column[r];
    }
}

/* Returns the greatest distance that a value moved. */
static inline float round_line(const float *line, int *whole, int length) {
    const float rounder = 0x1.8p23F; /* adding it leaves no room for a fraction */
    int worst = 0;                   /* in thousandths, since whole numbers reduce in vector code */
    for (int x = 0; x < length; x++) {
        float nearest = (float)(line[x] + rounder) - rounder;
        whole[x] = (int)nearest;
        worst = int_max(worst, (int)(1000 * fabsf(line[x] - nearest)));
    }
    return (float)worst / 1000;
}

static inline void add_running_sums(int *differences, int length, int lead, Counts row) {
    int sum = 0, *sums = differences;
    for (int x = length - lead; x < length; x++)
        sum += differences[x];
    for (int x = 0; x < row.width; x++)
        sums[x] = sum += differences[x];
    for (int x = 0; x < row.width; x++)
        row.values[x] = (uint16_t)int_min(row.values[x] + sums[x], row.cap);
}

typedef float RowFinisher(const float *line, int *whole, int length, int lead, Counts row);

static inline float finish_row(const float *line, int *whole, int length, int lead, Counts row) {
    float error = round_line(line, whole, length);
    add_running_sums(whole, length, lead, row);
    return error;
}

#if defined(__x86_64__)
TARGET_AVX2 __attribute__((flatten)) static float
finish_row_avx2(const float *line, int *whole, int length, int lead, Counts row) {
    return finish_row(line, whole, length, lead, row);
}
static RowFinisher *const FINISHERS[] = {finish_row, finish_row_avx2, finish_row_avx2};
#else
static RowFinisher *const FINISHERS[] = {finish_row};
#endif

float rows_backward(const Transform *t, Columns columns, size_t row_count, int lead, Counts counts,
                    int threads) {
    float worst = 0;
#pragma omp parallel num_threads(threads) reduction(max : worst)
    {
        int *whole = ALLOCATE(int, t->size.x);
        float *lines = (float *)transform_batch(t);
        Complex *band = complex_array((size_t)BAND * t->x_pitch);
#pragma omp for schedule(dynamic, 4)
        for (size_t first = 0; first < row_count; first += BAND) {
            size_t size = band_size(first, row_count);
            load_band(t, columns, first, size, band);
            for (size_t r = 0; r < size; r++) {
                if (r % BATCH == 0)
                    fftwf_execute_dft_c2r(t->x_backward, (fftwf_complex *)(band + r * t->x_pitch),
                                          lines);
                Counts row = counts;
                row.values += (first + r) * counts.width;
                const float *line = lines + r % BATCH * t->size.x;
                worst =
                    (float)greater(worst, FINISHERS[t->simd](line, whole, t->size.x, lead, row));
            }
        }
        free(whole);
        free(band);
        free(lines);
    }
    return worst;
}
