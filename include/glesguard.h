/* The C API of glesguard. SPDX-License-Identifier: MIT OR Apache-2.0 */

#ifndef GLESGUARD_H
#define GLESGUARD_H

/* Written by cbindgen from src/entry/api.rs: `make header` renews it. */

#include <stddef.h>
#include <stdint.h>

/**
 * The specification calls for a GL error.
 */
#define GLESGUARD_CLASS_ERROR 1

/**
 * There is no GL error, and the result is undefined.
 */
#define GLESGUARD_CLASS_UNDEFINED 2

/**
 * An object is stale, foreign or leaked.
 */
#define GLESGUARD_CLASS_LIFETIME 4

/**
 * It works here, and what the program asked for does not guarantee it.
 */
#define GLESGUARD_CLASS_PORTABILITY 8

/**
 * Why a status query said incomplete.
 */
#define GLESGUARD_CLASS_NOTE 16

/**
 * It is costly on a tiled GPU.
 */
#define GLESGUARD_CLASS_PERFORMANCE 32

/**
 * The classes that fail a run by default.
 */
#define GLESGUARD_FAILING (GLESGUARD_CLASS_ERROR | GLESGUARD_CLASS_UNDEFINED)

/**
 * Every class.
 */
#define GLESGUARD_ALL 63

#endif  /* GLESGUARD_H */
