/** Culls with what a network predicts for the camera's view cell (NeuralPVS; Wang and others 2025). */
@NullMarked
package org.niftrace.visibility.internal.predicted;

import org.jspecify.annotations.NullMarked;
