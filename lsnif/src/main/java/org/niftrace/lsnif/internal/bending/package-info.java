/** Makes the models of a rest pose follow a deforming mesh, in patches that each move by one affine transform. */
@NullMarked
package org.niftrace.lsnif.internal.bending;

import org.jspecify.annotations.NullMarked;
