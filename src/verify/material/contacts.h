/* Where a support meets what outlasts it. */
#ifndef MATERIAL_CONTACTS_H
#define MATERIAL_CONTACTS_H

#include "verify/material/workpiece.h"

/* Rims that lie together. */
typedef struct {
    FeatureOn on;
    Box box;
    Points rim;
} Contact;

typedef ARRAY(Contact) Contacts;

/* Samples each rim at half of `spacing`, and takes those a few spacings apart to be one contact. */
Contacts contacts_of(const Workpiece *workpiece, int support, double spacing);
void contacts_free(Contacts *contacts);

#endif
