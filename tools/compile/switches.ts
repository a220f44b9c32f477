/** The environment variable that `--no-optimize` sets, so that it holds for every compile of a command and its workers. */
export const NO_OPTIMIZE = "WEENSY_NO_OPTIMIZE"

/** As its value, for `npm run test:unoptimized`: a program that only fits with all the passes still gets them. */
export const WHERE_IT_FITS = "where-it-fits"
