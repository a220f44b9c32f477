export * from "./src/drivers/index"
