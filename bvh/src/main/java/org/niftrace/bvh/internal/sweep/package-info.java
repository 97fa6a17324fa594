/** Tests of many rays against a few primitives, with a lane for each ray. For so few, that beats any tree. */
@NullMarked
package org.niftrace.bvh.internal.sweep;

import org.jspecify.annotations.NullMarked;
