/* What of a stock is still joined to its contacts. */
#ifndef STOCK_LUMPS_H
#define STOCK_LUMPS_H

#include "model/scene/features.h"
#include "model/stock/stock.h"
#include "model/stock/swept_volume.h"

typedef struct {
    const Features *features;
    const SweptVolumes *cuts; /* taken out as the flood comes to them; may be NULL */
    double reach;
    bool exact_only; /* a rim counts only where the surfaces really meet */
    bool whole;      /* go on past the first bridge */
} LumpsDef;

typedef struct {
    bool escapes; /* some of it lies beyond the reach */
    Vec3 bridge;  /* if so, where */
    Points cells; /* the centres of those within the reach */
} JoinedLumps;

/* Floods the stock from the contacts, and leaves it as it was. */
JoinedLumps lumps_joined(Stock *stock, const LumpsDef *def);

#endif
