/* The stock as the rows of one raster meet it.
 *
 * The tool may stand anywhere on a stretch with its tip at `clear` or above, and have no material
 * within the cutter's radius. Every layer follows the same rows, so the neck is always in the
 * cutter's own slot. */
#ifndef MILLING_SURVEY_H
#define MILLING_SURVEY_H

#include "model/stock/in_process.h"
#include "planner/milling/raster.h"

enum { BAND_WORDS = 4, BANDS = 64 * BAND_WORDS };

/* The bands of height that have material within the cutter's radius of a stretch. */
typedef struct {
    uint64_t words[BAND_WORDS];
} Bands;

typedef struct {
    const Raster *raster;
    HeightMap stock;
    double bottom, band; /* of the bands */
    /* These are by row, then stretch. */
    Bands *bands;
    float *clear;
    float
        *deepest; /* to which the tip has to go for the cells that it can take; INFINITY if none */
} Survey;

Survey survey_create(const Raster *raster, const InProcessStock *stock);
void survey_free(Survey *survey);

/* Records that the tool has been down to `tip` on a stretch. The stock's map then needs an update.
 */
void survey_lower(Survey *survey, int stretch, double tip);

/* For each cell, CELL_GONE, CELL_GRAZED or 0. The caller frees it. */
uint8_t *survey_cut_cells(const Survey *survey, const InProcessStock *stock);

#endif
