/** PF is colour, Pf is gray and PF4 has alpha. PH and Ph have half floats. Four bytes are enough to tell. */
export const PFM_START = /^P(F4|[FfHh])\s/;
