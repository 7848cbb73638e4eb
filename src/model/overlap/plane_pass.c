/* Pruning: lines along Y are transformed only at the heights where there is input, or where output
 * is wanted. Only the lines along Z are all done, a batch at a time, there and back at once. */
#include "model/overlap/plane_pass.h"

#include <string.h>

/* Rows that follow each other along Y, and so are copied as one. */
typedef struct {
    int line, y, count;
} Run;

/* One frequency of some rows, with Y transformed: a line for each distinct z among them. */
typedef struct {
    ARRAY(Run) runs;
    Ints heights; /* each line's place along Z */
    Complex *lines;
    size_t pitch;
    Complex *line, *batch; /* the plans' other ends. As input, `batch` stays zero between heights */
} Sheet;

static Sheet sheet_create(const Transform *t, const Rows *rows) {
    Sheet sheet = {.pitch = pitch_for(t->size.y)};
    FOR_EACH (const Row, row, rows) {
        bool new_line = row == rows->items || row->z != row[-1].z;
        if (new_line)
            PUSH(&sheet.heights, wrapped(row->z, t->size.z));
        if (new_line || row->y != row[-1].y + 1 || row->y == 0)
            PUSH(&sheet.runs, (Run){(int)sheet.heights.count - 1, wrapped(row->y, t->size.y), 0});
        LAST(&sheet.runs).count++;
    }
    sheet.lines = complex_array(sheet.heights.count * sheet.pitch);
    sheet.line = complex_array(sheet.pitch);
    sheet.batch = transform_batch(t);
    return sheet;
}

static void sheet_free(Sheet *sheet) {
    RELEASE(&sheet->runs);
    RELEASE(&sheet->heights);
    free(sheet->lines);
    free(sheet->line);
    free(sheet->batch);
}

static void y_forward(const Transform *t, Sheet *sheet, const Complex *column) {
    const Run *runs = sheet->runs.items;
    for (size_t r = 0; r < sheet->runs.count;) {
        int line = runs[r].line;
        memset(sheet->line, 0, t->size.y * sizeof *column);
        for (; r < sheet->runs.count && runs[r].line == line; column += runs[r++].count)
            memcpy(sheet->line + runs[r].y, column, runs[r].count * sizeof *column);
        transform_run(t->y_forward, sheet->line, sheet->lines + line * sheet->pitch);
    }
}

static void y_backward(const Transform *t, Sheet *sheet, Complex *column) {
    const Run *runs = sheet->runs.items;
    for (size_t r = 0; r < sheet->runs.count;) {
        int line = runs[r].line;
        transform_run(t->y_backward, sheet->lines + line * sheet->pitch, sheet->line);
        for (; r < sheet->runs.count && runs[r].line == line; column += runs[r++].count)
            memcpy(column, sheet->line + runs[r].y, runs[r].count * sizeof *column);
    }
}

/* Turns BATCH columns of the sheet, from `y` on, into the batch's lines along Z. */
static void gather(const Transform *t, const Sheet *restrict sheet, int y) {
    size_t pitch = t->z_pitch;
    for (size_t h = 0; h < sheet->heights.count; h++) {
        const Complex *from = sheet->lines + h * sheet->pitch + y;
        Complex *to = sheet->batch + sheet->heights.items[h];
        for (int line = 0; line < BATCH; line++)
            memcpy(to + line * pitch, from + line, sizeof *to);
    }
}

static void scatter(const Transform *t, const Sheet *restrict sheet, int y) {
    size_t pitch = t->z_pitch;
    for (size_t h = 0; h < sheet->heights.count; h++) {
        const Complex *from = sheet->batch + sheet->heights.items[h];
        Complex *to = sheet->lines + h * sheet->pitch + y;
        for (int line = 0; line < BATCH; line++)
            memcpy(to + line, from + line * pitch, sizeof *to);
    }
}

/* The conjugate turns the convolution into a correlation, which saves reflecting the tool. */
__attribute__((always_inline)) static inline void
multiply(Complex *restrict tool, const Complex *restrict scene, int count, float scale) {
    for (int i = 0; i < count; i++) {
        Complex a = {tool[i].re * scale, tool[i].im * -scale}, b = scene[i];
        tool[i] = (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
    }
}

typedef void Multiplier(Complex *restrict tool, const Complex *restrict scene, int count,
                        float scale);

static void multiply_portable(Complex *restrict tool, const Complex *restrict scene, int count,
                              float scale) {
    multiply(tool, scene, count, scale);
}

#if defined(__x86_64__)
TARGET_AVX2 static void multiply_avx2(Complex *restrict tool, const Complex *restrict scene,
                                      int count, float scale) {
    multiply(tool, scene, count, scale);
}
static Multiplier *const MULTIPLIERS[] = {multiply_portable, multiply_avx2, multiply_avx2};
#else
static Multiplier *const MULTIPLIERS[] = {multiply_portable};
#endif

static Complex *stored_line(const Transform *t, const Spectrum *spectrum, int k, int y) {
    return spectrum->planes + ((size_t)k * t->size.y + y) * t->z_pitch;
}

static Complex *column_of(Columns columns, int k) {
    return columns.values + k * columns.pitch;
}

void planes_complete(const Transform *t, Spectrum *spectrum, int threads) {
#pragma omp parallel num_threads(threads)
    {
        Sheet sheet = sheet_create(t, spectrum->rows);
#pragma omp for schedule(dynamic, 4)
        for (int k = 0; k < spectrum->whole; k++) {
            y_forward(t, &sheet, column_of(spectrum->columns, k));
            for (int y = 0; y < t->size.y; y++) {
                if (y % BATCH == 0)
                    gather(t, &sheet, y);
                transform_run(t->z_forward, sheet.batch + y % BATCH * t->z_pitch,
                              stored_line(t, spectrum, k, y));
            }
        }
        sheet_free(&sheet);
    }
}

/* What one thread works in. */
typedef struct {
    Sheet tool, scene, result;
    Complex *product, *scene_line;
} Bench;

/* `stored` is the line's part of the scene's spectrum, or NULL if that has to be computed. */
static void correlate_line(const Transform *t, Bench *bench, int line, const Complex *stored) {
    int at = line * t->z_pitch;
    if (stored)
        prefetch(stored, t->size.z);
    else
        transform_run(t->z_forward, bench->scene.batch + at, bench->scene_line);
    transform_run(t->z_forward, bench->tool.batch + at, bench->product);
    MULTIPLIERS[t->simd](bench->product, stored ? stored : bench->scene_line, t->size.z,
                         1 / (float)cell_volume(t->size));
    transform_run(t->z_backward, bench->product, bench->result.batch + at);
}

static void correlate_plane(const Transform *t, const Spectrum *scene, Bench *bench, int k,
                            Complex *column) {
    bool stored = k < scene->whole;
    y_forward(t, &bench->tool, column);
    if (!stored)
        y_forward(t, &bench->scene, column_of(scene->columns, k));
    for (int y = 0; y < t->size.y; y += BATCH) {
        gather(t, &bench->tool, y);
        if (!stored)
            gather(t, &bench->scene, y);
        for (int line = 0; line < BATCH; line++)
            correlate_line(t, bench, line, stored ? stored_line(t, scene, k, y + line) : NULL);
        scatter(t, &bench->result, y);
    }
    y_backward(t, &bench->result, column);
}

void planes_correlate(const Transform *t, const Spectrum *scene, Columns columns, const Rows *rows,
                      const Rows *wanted, int threads) {
#pragma omp parallel num_threads(threads)
    {
        Bench bench = {sheet_create(t, rows), sheet_create(t, scene->rows), sheet_create(t, wanted),
                       transform_batch(t), transform_batch(t)};
#pragma omp for schedule(dynamic, 2)
        for (int k = 0; k < t->frequencies; k++)
            correlate_plane(t, scene, &bench, k, column_of(columns, k));
        sheet_free(&bench.tool);
        sheet_free(&bench.scene);
        sheet_free(&bench.result);
        free(bench.product);
        free(bench.scene_line);
    }
}
