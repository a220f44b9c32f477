/** The environment variable that `--no-optimize` sets, so that it holds for every compile of a command and its workers. */
export const NO_OPTIMIZE = "WEENSY_NO_OPTIMIZE"
