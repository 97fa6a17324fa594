package org.niftrace.engine.internal.fitting;

import org.niftrace.lsnif.internal.composite.NeuralPart;

/**
 * A model that was trained for a {@link Candidate}, and checked.
 *
 * @param holeFillers the candidate's triangles that stay exact, to fill holes in the distance grid
 */
public record Fit(NeuralPart part, int[] holeFillers) {}
