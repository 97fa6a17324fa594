package org.niftrace.lsnif.internal.composite;

/**
 * How a model changes the light that reaches points on and near its triangles from outside.
 *
 * @param relative the mean error, as a fraction of the light that truly gets there
 * @param leak the fraction of rays that wrongly escape from points that little or no light reaches
 * @param leakInside the same from within closed solids, where only a camera or a lamp put there would show it
 */
public record LightErrors(float relative, float leak, float leakInside) {}
