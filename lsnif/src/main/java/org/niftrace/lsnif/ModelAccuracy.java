package org.niftrace.lsnif;

/**
 * A model's error against its triangles, measured after training on rays that it had not seen. Half of them come from
 * outside its box and half leave its surface.
 *
 * @param wrongShare the share of rays that hit where they should miss, or the reverse
 * @param distanceError the median error of a hit's distance, as a share of the box's diagonal
 * @param normalDegrees the median angle between the predicted and the true shading normal
 * @param occlusionError the mean error in the share of light that reaches a point
 */
public record ModelAccuracy(float wrongShare, float distanceError, float normalDegrees, float occlusionError) {}
