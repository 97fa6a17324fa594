package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.core.scene.Background;
import org.niftrace.wavefront.internal.film.Compositor;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Takes the background and the shadow catcher out of the samples, for the {@link Compositor}. A path scatters from the catcher as from any
 * floor, and its first two rays also count as if nothing were in their way. Where nothing is, both sums are equal, so the picture
 * has no noise there. One thread's scratch memory.
 */
final class BackgroundStage {
    private static final int SAMPLES = TileSamples.SIDE * TileSamples.SIDE;

    /** By sample; see the channels of these names in {@link FilmChannel}. */
    final Vector3Array background = new Vector3Array(SAMPLES);

    final float[] catcherLight = new float[SAMPLES];
    final float[] catcherUnshadowed = new float[SAMPLES];

    private final boolean[] isOnCatcher = new boolean[SAMPLES];

    /** The light of the splats in front of the catcher. */
    private final Vector3Array inFront = new Vector3Array(SAMPLES);

    private final Vector3Array unshadowed = new Vector3Array(SAMPLES);
    private final TracedScene scene;
    private final TileSamples samples;
    private final MissShader environmentBehind;
    private final MissShader environmentAbove;
    private final @Nullable LampStage lamps;
    private final int[] listed;
    private int emitterHits;
    private final Vector3f value = new Vector3f();

    BackgroundStage(TracedScene scene, Lights lights, TileSamples samples, int capacity) {
        this.scene = scene;
        this.samples = samples;
        RadianceAccumulator toUnshadowed = new RadianceAccumulator(samples, unshadowed);
        environmentBehind = new MissShader(lights, new RadianceAccumulator(samples, background));
        environmentAbove = new MissShader(lights, toUnshadowed);
        lamps = lights.lamps != null && lights.lamps.haveSize()
                ? new LampStage(lights.lamps, toUnshadowed, null)
                : null;
        listed = new int[capacity];
    }

    /** The paths must have their last hits. The camera's are those from {@code firstFromCamera} on. */
    void beforeShading(RayQueue paths, int firstFromCamera) {
        startSamples(paths, firstFromCamera);
        // What shading adds for an emitter that the catcher's ray has hit is direct light too.
        emitterHits = 0;
        for (int path = 0; path < firstFromCamera; path++) {
            if (leavesCatcher(paths, path) && hitsEmitter(paths, path)) {
                int sample = paths.sample[path];
                catcherUnshadowed[sample] -= sum(samples.radiance, sample);
                listed[emitterHits++] = sample;
            }
        }
    }

    /** The new rays must not have been traced yet. */
    void afterShading(RayQueue shadows, RayQueue nextPaths) {
        for (int index = 0; index < emitterHits; index++) {
            catcherUnshadowed[listed[index]] += sum(samples.radiance, listed[index]);
        }
        for (int index = 0; index < shadows.size(); index++) {
            if (leavesCatcher(shadows, index) && Float.isFinite(sum(shadows.weight, index))) {
                unshadowed.add(shadows.sample[index], shadows.weight.get(index, value));
            }
        }
        int count = 0;
        for (int path = 0; path < nextPaths.size(); path++) {
            if (leavesCatcher(nextPaths, path)) {
                listed[count++] = path;
            }
        }
        environmentAbove.run(nextPaths, listed, count);
        for (int index = 0; lamps != null && index < count; index++) {
            lamps.addAlong(nextPaths, listed[index], 0);
        }
    }

    /** Once all paths have ended, moves the catcher's light out of the first so many samples. */
    void finish(int count) {
        for (int sample = 0; sample < count; sample++) {
            if (isOnCatcher[sample]) {
                catcherLight[sample] = sum(samples.radiance, sample) - sum(inFront, sample);
                catcherUnshadowed[sample] += sum(unshadowed, sample);
                samples.radiance.copy(sample, inFront, sample);
                samples.indirect.set(sample, 0, 0, 0);
            }
        }
    }

    private void startSamples(RayQueue paths, int first) {
        boolean showsEnvironment = scene.background.kind() == Background.Kind.ENVIRONMENT;
        int count = 0;
        for (int path = first; path < paths.size(); path++) {
            int sample = paths.sample[path];
            boolean missed = paths.instance[path] == RayQueue.NOTHING;
            isOnCatcher[sample] = scene.isCatcher(paths.instance[path]);
            background.set(sample, 0, 0, 0);
            unshadowed.set(sample, 0, 0, 0);
            catcherLight[sample] = 0;
            catcherUnshadowed[sample] = 0;
            inFront.copy(sample, samples.radiance, sample);
            if (showsEnvironment && isOnCatcher[sample]) {
                listed[count++] = path;
            } else if (!showsEnvironment && (missed || isOnCatcher[sample])) {
                background.copy(sample, paths.weight, path);
                if (missed) {
                    paths.weight.set(path, 0, 0, 0);
                }
            }
        }
        environmentBehind.run(paths, listed, count);
    }

    private boolean leavesCatcher(RayQueue queue, int index) {
        return queue.bounces[index] == 1 && isOnCatcher[queue.sample[index]];
    }

    private boolean hitsEmitter(RayQueue paths, int path) {
        return paths.instance[path] != RayQueue.NOTHING
                && paths.triangle[path] != RayQueue.PREDICTED
                && scene.placement(paths.instance[path])
                        .shadedMesh
                        .materialOf(paths.triangle[path])
                        .isEmissive();
    }

    private static float sum(Vector3Array colors, int index) {
        return colors.x[index] + colors.y[index] + colors.z[index];
    }
}
