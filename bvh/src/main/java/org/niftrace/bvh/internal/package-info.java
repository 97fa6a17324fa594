/** Wide bounding volume hierarchies over triangles and over instances. */
@NullMarked
package org.niftrace.bvh.internal;

import org.jspecify.annotations.NullMarked;
