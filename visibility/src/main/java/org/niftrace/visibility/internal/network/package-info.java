/** The network that predicts which froxels a view cell sees (NeuralPVS), and its file. */
@NullMarked
package org.niftrace.visibility.internal.network;

import org.jspecify.annotations.NullMarked;
