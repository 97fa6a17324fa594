package org.niftrace.wavefront.internal.light;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Light;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * All of a scene's lights, by kind: glowing triangles, lamps, each sun, and the environment's map. A uniform environment is none,
 * because in the open the material's own samples find it best. Immutable.
 */
public final class Lights {
    public final Rgb uniformRadiance;
    public final @Nullable MeshLights meshes;
    public final @Nullable Lamps lamps;
    public final List<Sun> suns;
    public final @Nullable EnvironmentLight environment;

    /** The map that the camera sees, if that is another. */
    public final @Nullable EnvironmentLight backdrop;

    private final TracedScene scene;

    public Lights(TracedScene scene) {
        this(scene, null, MeshLights.of(scene));
    }

    private Lights(TracedScene scene, @Nullable Lights earlier, @Nullable MeshLights meshes) {
        this.scene = scene;
        uniformRadiance = scene.environment.color();
        Environment sky = scene.environment;
        Lights kept = earlier != null && earlier.scene.environment.equals(sky) ? earlier : null;
        environment = kept != null ? kept.environment : lightOf(sky.image(), sky);
        backdrop = kept != null ? kept.backdrop : lightOf(sky.backdrop(), sky);
        this.meshes = meshes;
        lamps = Lamps.of(scene.punctualLights, scene.origin);
        suns = Stream.concat(
                        scene.punctualLights.stream()
                                .filter(Light.Directional.class::isInstance)
                                .map(light -> Sun.of((Light.Directional) light, false)),
                        scene.environment.sun().map(light -> Sun.of(light, true)).stream())
                .filter(sun -> sun.radiance().lengthSquared() > 0)
                .toList();
    }

    /** The lights of another frame. What has not changed is kept. */
    public Lights movedTo(TracedScene frame) {
        // Other tiles may have come near, and other triangles may glow.
        MeshLights moved = frame.grid != null || !frame.hasShapesOf(scene)
                ? MeshLights.of(frame)
                : meshes == null ? null : meshes.movedTo(frame);
        return new Lights(frame, this, moved);
    }

    /** The environment's mean over all directions and colours. */
    public float skyRadiance() {
        return environment != null
                ? environment.meanRadiance()
                : (uniformRadiance.red() + uniformRadiance.green() + uniformRadiance.blue()) / 3;
    }

    /** Whether the kinds are numbered as those of other lights, so that what was learned about those applies. */
    public boolean hasKindsOf(Lights other) {
        return suns.size() == other.suns.size()
                && (meshes == null) == (other.meshes == null)
                && (lamps == null) == (other.lamps == null);
    }

    public int kinds() {
        return suns.size()
                + (int) Stream.of(meshes, lamps, environment)
                        .filter(Objects::nonNull)
                        .count();
    }

    /** Whether the pdf of a light that a ray meets depends on the surface that the ray left. */
    public boolean dependOnReceiver() {
        return (meshes != null && !meshes.tree.hasOneLeaf()) || (lamps != null && lamps.haveSize());
    }

    /** One for each kind, for one thread. */
    List<LightSampler> newSamplers() {
        List<LightSampler> samplers = new ArrayList<>();
        Optional.ofNullable(meshes).map(MeshLightSampler::new).ifPresent(samplers::add);
        Optional.ofNullable(lamps).map(LampSampler::new).ifPresent(samplers::add);
        suns.stream().map(SunSampler::new).forEach(samplers::add);
        Optional.ofNullable(environment).map(EnvironmentSampler::new).ifPresent(samplers::add);
        return samplers;
    }

    private static @Nullable EnvironmentLight lightOf(@Nullable Image map, Environment sky) {
        return map == null || sky.color().max() == 0 ? null : new EnvironmentLight(map, sky.color(), sky.rotation());
    }
}
