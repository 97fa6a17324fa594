/** A view cell's frustum as a grid of froxels: which of them hold geometry, and which are seen (NeuralPVS). */
@NullMarked
package org.niftrace.visibility.internal.froxel;

import org.jspecify.annotations.NullMarked;
