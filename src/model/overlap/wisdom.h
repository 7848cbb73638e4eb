/* FFTW's record of its fastest plans, kept in the user's cache folder. Best effort: without the
 * folder, or with a damaged file, plans are just made afresh. Call with FFTW's planner locked. */
#ifndef OVERLAP_WISDOM_H
#define OVERLAP_WISDOM_H

void wisdom_load(void);

/* Merges with what other jobs have saved meanwhile, and replaces the file in one step. */
void wisdom_save(void);

#endif
