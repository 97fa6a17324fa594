package org.niftrace.wavefront.internal.cpu;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.splats.internal.raster.SplatLayer;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Adds a tile's samples to the film: the albedo, normal and depth of the camera's hits, and the radiance once all paths have ended. */
final class FilmStage {
    private final TracedScene scene;
    private final TileSamples samples;
    private final GuideStage guides;
    private final @Nullable BackgroundStage background;
    private final Surface surface = new Surface();
    private final Ray ray = new Ray();

    FilmStage(TracedScene scene, TileSamples samples, GuideStage guides, @Nullable BackgroundStage background) {
        this.background = background;
        this.guides = guides;
        this.scene = scene;
        this.samples = samples;
    }

    /** The camera's rays are the last of the queue, from {@code first} on. */
    void addFeatures(TileJob job, RayQueue paths, int first) {
        if (job.film().hasLayers()) {
            addLayers(job, paths, first);
        }
        for (int path = first; job.film().hasGuides() && path < paths.size(); path++) {
            guides.start(paths, path);
        }
    }

    private void addLayers(TileJob job, RayQueue paths, int first) {
        Film film = job.film();
        for (int path = first; path < paths.size(); path++) {
            int sample = paths.sample[path];
            int pixel = job.inPicture(sample / job.batch().samples());
            SplatLayer splatLayer = job.splatLayer();
            int splatSample = samples.placeInSplatLayer[sample];
            int instance = scene.isCatcher(paths.instance[path]) ? RayQueue.NOTHING : paths.instance[path];
            float opacity = splatLayer == null ? 0 : splatLayer.opacity[splatSample];
            if (samples.number[sample] == film.range().first()) {
                film.sums(FilmChannel.INSTANCE)[pixel] =
                        splatLayer != null && opacity > 0.5f ? splatLayer.instance[splatSample] : instance;
            }
            paths.rays.get(path, ray);
            if (instance != RayQueue.NOTHING) {
                paths.findSurface(path, scene, ray, surface);
                surface.faceTheRay(ray.direction);
                addFeatures(film, pixel, 1 - opacity, surface.position.distance(ray.origin));
            }
            if (splatLayer != null && opacity > 0) {
                splatLayer.light.get(splatSample, surface.baseColor).div(opacity);
                ray.direction.negate(surface.normal);
                addFeatures(
                        film,
                        pixel,
                        opacity,
                        splatLayer.depth[splatSample]
                                / ray.direction.dot(job.batch().rays().forward()));
            }
        }
    }

    /** Adds the surface, weighted by the share of one sample that it covers. */
    private void addFeatures(Film film, int pixel, float share, float distance) {
        for (int axis = 0; axis < 3; axis++) {
            film.sums(FilmChannel.ALBEDO.get(axis))[pixel] += share * surface.baseColor.get(axis);
            film.sums(FilmChannel.NORMAL.get(axis))[pixel] += share * surface.normal.get(axis);
        }
        film.sums(FilmChannel.DEPTH)[pixel] += share * distance;
        film.sums(FilmChannel.ALPHA)[pixel] += share;
    }

    /** Also empties the samples' indirect light for the next tile. */
    void addLight(TileJob job) {
        Film film = job.film();
        if (film.isAdaptive()) {
            addPower(job);
        }
        if (background != null && film.isComposited()) {
            background.finish(job.pixels().area() * job.batch().samples());
            add(job, background.background, FilmChannel.BACKGROUND);
            add(job, background.catcherLight, film.sums(FilmChannel.CATCHER_LIGHT));
            add(job, background.catcherUnshadowed, film.sums(FilmChannel.CATCHER_UNSHADOWED));
        }
        add(job, samples.radiance, FilmChannel.COLOR);
        if (film.hasGuides()) {
            finishSamples(job);
            add(job, samples.indirect, FilmChannel.INDIRECT);
            add(job, guides.emitted, FilmChannel.EMITTED);
            add(job, guides.albedo, FilmChannel.GUIDE_ALBEDO);
            add(job, guides.normal, FilmChannel.GUIDE_NORMAL);
            add(job, guides.depth, film.sums(FilmChannel.GUIDE_DEPTH));
            add(job, guides.weight, film.sums(FilmChannel.GUIDE_WEIGHT));
        }
        for (int channel = 0; film.hasFeatures() && channel < Image.CHANNELS; channel++) {
            Arrays.fill(
                    samples.indirect.along(channel),
                    0,
                    job.pixels().area() * job.batch().samples(),
                    0);
        }
    }

    private void addPower(TileJob job) {
        double[] powers = job.film().sums(FilmChannel.POWER);
        double[] counts = job.film().sums(FilmChannel.SAMPLES);
        int count = job.batch().samples();
        for (int pixel = 0; pixel < job.pixels().area(); pixel++) {
            int place = job.inPicture(pixel);
            if (!job.film().isStopped(place)) {
                for (int sample = pixel * count; sample < (pixel + 1) * count; sample++) {
                    double light = sum(samples.radiance, sample);
                    powers[place] += light * light;
                }
                counts[place] += count;
            }
        }
    }

    /** Finishes the guides, and adds the second moments of the light that is not emitted. */
    private void finishSamples(TileJob job) {
        double[] directPowers = job.film().sums(FilmChannel.DIRECT_POWER);
        double[] indirectPowers = job.film().sums(FilmChannel.INDIRECT_POWER);
        int count = job.batch().samples();
        for (int pixel = 0; pixel < job.pixels().area(); pixel++) {
            int place = job.inPicture(pixel);
            for (int sample = pixel * count; !job.film().isStopped(place) && sample < (pixel + 1) * count; sample++) {
                guides.finish(sample);
                double indirect = sum(samples.indirect, sample);
                double direct = sum(samples.radiance, sample) - sum(guides.emitted, sample) - indirect;
                directPowers[place] += direct * direct;
                indirectPowers[place] += indirect * indirect;
            }
        }
    }

    private static double sum(Vector3Array colors, int sample) {
        return (double) colors.x[sample] + colors.y[sample] + colors.z[sample];
    }

    private static void add(TileJob job, Vector3Array values, List<FilmChannel> channels) {
        for (int axis = 0; axis < 3; axis++) {
            add(job, values.along(axis), job.film().sums(channels.get(axis)));
        }
    }

    private static void add(TileJob job, float[] values, double[] sums) {
        int count = job.batch().samples();
        for (int pixel = 0; pixel < job.pixels().area(); pixel++) {
            int place = job.inPicture(pixel);
            if (job.film().isStopped(place)) {
                continue;
            }
            double sum = sums[place];
            for (int sample = pixel * count; sample < (pixel + 1) * count; sample++) {
                sum += values[sample];
            }
            sums[place] = sum;
        }
    }
}
