/** The demo's scene, whose millions of triangles are made from formulas. */
@NullMarked
package org.niftrace.scenes.internal.demo;

import org.jspecify.annotations.NullMarked;
