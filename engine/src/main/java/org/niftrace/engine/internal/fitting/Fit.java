package org.niftrace.engine.internal.fitting;

import org.niftrace.lsnif.internal.composite.NeuralPart;

/**
 * A model that was trained for a {@link Candidate}, and checked.
 *
 * @param holeFillers those of its triangles that stay exact
 */
public record Fit(NeuralPart part, int[] holeFillers) {}
