/** An object's plan: the models that replace its parts, and the triangles that stay exact. */
@NullMarked
package org.niftrace.lsnif.internal.composite;

import org.jspecify.annotations.NullMarked;
