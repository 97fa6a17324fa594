package org.niftrace.wavefront.internal.cpu;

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
    private final Surface surface = new Surface();
    private final Ray ray = new Ray();

    FilmStage(TracedScene scene, TileSamples samples) {
        this.scene = scene;
        this.samples = samples;
    }

    /** The camera's rays are the last of the queue, from {@code first} on. */
    void addFeatures(TileJob job, RayQueue paths, int first) {
        Film film = job.film();
        for (int path = first; path < paths.size(); path++) {
            int sample = paths.sample[path];
            int pixel = job.inPicture(sample / job.batch().samples());
            SplatLayer splatLayer = job.splatLayer();
            int splatSample = samples.placeInSplatLayer[sample];
            float opacity = splatLayer == null ? 0 : splatLayer.opacity[splatSample];
            if (samples.number[sample] == film.range().first()) {
                film.sums(FilmChannel.INSTANCE)[pixel] =
                        splatLayer != null && opacity > 0.5f ? splatLayer.instance[splatSample] : paths.instance[path];
            }
            paths.rays.get(path, ray);
            if (paths.instance[path] != RayQueue.NOTHING) {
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

    void addLight(TileJob job) {
        Vector3Array radiance = samples.radiance;
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            add(job, radiance.along(channel), job.film().sums(FilmChannel.COLOR.get(channel)));
        }
        if (job.film().hasFeatures()) {
            addIndirect(job);
        }
    }

    /** Also empties the samples' indirect light for the next tile. */
    private void addIndirect(TileJob job) {
        Vector3Array radiance = samples.radiance;
        Vector3Array indirect = samples.indirect;
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            add(job, indirect.along(channel), job.film().sums(FilmChannel.INDIRECT.get(channel)));
        }
        double[] directPowers = job.film().sums(FilmChannel.DIRECT_POWER);
        double[] indirectPowers = job.film().sums(FilmChannel.INDIRECT_POWER);
        for (int sample = 0; sample < job.pixels().area() * job.batch().samples(); sample++) {
            double indirectSum = (double) indirect.x[sample] + indirect.y[sample] + indirect.z[sample];
            double directSum = (double) radiance.x[sample] + radiance.y[sample] + radiance.z[sample] - indirectSum;
            int pixel = job.inPicture(sample / job.batch().samples());
            directPowers[pixel] += directSum * directSum;
            indirectPowers[pixel] += indirectSum * indirectSum;
            indirect.set(sample, 0, 0, 0);
        }
    }

    private static void add(TileJob job, float[] values, double[] sums) {
        int count = job.batch().samples();
        for (int pixel = 0; pixel < job.pixels().area(); pixel++) {
            int place = job.inPicture(pixel);
            double sum = sums[place];
            for (int sample = pixel * count; sample < (pixel + 1) * count; sample++) {
                sum += values[sample];
            }
            sums[place] = sum;
        }
    }
}
