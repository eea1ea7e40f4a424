import { isCounterValue, isTimestamp } from "../value_checks.ts";
import * as z from "../zod.ts";

/** What the generator of types, JSON Schema and docs needs to know about a schema. */
export interface Annotation {
  id?: string;
  description: string;
}

/** Kept apart from zod's own registry, whose `describe` clones a schema and so slows the start of rank 0. */
export const annotations: Map<z.ZodType, Annotation> = new Map();

/** Makes a schema a named type. */
export function named<T extends z.ZodType>(id: string, description: string, schema: T): T {
  annotations.set(schema, { id, description });
  return schema;
}

/** A field that is always there. `schema` must be used for this field alone. */
export function required<T extends z.ZodType>(schema: T, description: string): T {
  annotations.set(schema, { description });
  return schema;
}

/** A field that is always there, and null when not measured. */
export function nullable<T extends z.ZodType>(schema: T, description: string): z.ZodNullable<T> {
  return required(z.nullable(schema), description);
}

/** A field that is null or absent when not measured. */
export function maybe<T extends z.ZodType>(schema: T, description: string): z.ZodOptional<z.ZodNullable<T>> {
  return required(z.optional(z.nullable(schema)), description);
}

/** The same kind of field under each of several keys. */
export function each<K extends string, T>(keys: readonly K[], field: (key: K, index: number) => T): Record<K, T> {
  return Object.fromEntries(keys.map((key, index) => [key, field(key, index)])) as Record<K, T>;
}

export const text = z.string();
export const flag = z.boolean();
export const amount = z.number().min(0).max(2 ** 64);
export const count = z.int().min(0);
export const names = z.array(text);
export const textMap = z.record(text, text);
export const timestamp = z.string().refine(isTimestamp, "expected an ISO 8601 time");

export const counter = named(
  "Counter",
  "An exact integer from 0 to 2^64. In TypeScript it is a number up to 2^53 - 1 and a bigint above.",
  z.custom<number | bigint>(
    isCounterValue,
    "expected a whole number from 0 to 2^64",
  ),
);

/** A quantity that may pass 2^53, where the reader gives a bigint, but need not stay exact. */
export const quantity = z.preprocess((value) => typeof value === "bigint" ? Number(value) : value, amount);
