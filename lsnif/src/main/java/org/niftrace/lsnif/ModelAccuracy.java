package org.niftrace.lsnif;

/**
 * A model's error against its triangles, measured after training on rays that it had not seen. For a model that
 * predicts hits, half come from outside its box and half leave its surface.
 *
 * @param wrongShare the fraction of rays that hit where they should miss, or the reverse
 * @param distanceError the median error of a hit's distance, as a fraction of the box's diagonal
 * @param normalDegrees the median angle between the predicted and the true shading normal
 * @param occlusionError the mean error in the fraction of light that reaches a point
 */
public record ModelAccuracy(float wrongShare, float distanceError, float normalDegrees, float occlusionError) {}
