package org.niftrace.wavefront.internal.guiding;

import java.util.List;

/**
 * What was learnt of where a frame's light comes from. It changes only the noise, and never the mean.
 *
 * @param portals around the openings through which the environment lights an interior
 * @param patches around brightly lit surfaces, such as a spot of sun on a floor, at which some scattered rays are aimed
 * @param choosesUniformly whether all kinds of light are sampled equally often, so that each can be learnt
 */
public record LightGuide(
        LightVisibility visibility, List<FocalBox> portals, List<FocalBox> patches, boolean choosesUniformly) {
    public static final LightGuide NONE = new LightGuide(LightVisibility.EVERYWHERE, List.of(), List.of(), false);
    public static final LightGuide PILOT = new LightGuide(LightVisibility.EVERYWHERE, List.of(), List.of(), true);
}
