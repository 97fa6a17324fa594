package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Volume;
import org.niftrace.wavefront.internal.scene.GlassBodies;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Knows which glass each sample's path is inside. So it absorbs light on the way (Beer's law), and refracts by the two indices
 * that meet, at the path's wavelength. Where bodies overlap, the one that was entered last fills the space. One thread's scratch memory.
 */
public final class MediumTracker {
    /** Deeper bodies are not kept track of. */
    public static final int MAX_DEPTH = 4;

    /** In nanometres: the range over which the three colours are spread. */
    private static final float BLUE_END = 430;

    private static final float RED_END = 650;

    /** Cauchy's equation as glTF gives it, for the change of the index over that between the F and C lines. */
    private static final float CAUCHY_FACTOR = 523655;

    private static final float CAUCHY_OFFSET = 1.5168f;
    private static final float ABBE_SCALE = 20;

    /** The bodies that a path is inside, the last entered last. */
    private static final class Stack {
        final Material[] materials = new Material[MAX_DEPTH];
        final int[] instances = new int[MAX_DEPTH];
        int depth;

        void set(Stack other) {
            System.arraycopy(other.materials, 0, materials, 0, other.depth);
            System.arraycopy(other.instances, 0, instances, 0, other.depth);
            depth = other.depth;
        }

        /** Returns the place that the body had, or -1. If it is not there, another material of its instance serves if allowed. */
        int remove(int instance, Material material, boolean anyMaterial) {
            int found = -1;
            for (int place = 0; place < depth; place++) {
                if (instances[place] == instance && (materials[place].equals(material) || (anyMaterial && found < 0))) {
                    found = place;
                }
            }
            if (found >= 0) {
                depth--;
                System.arraycopy(materials, found + 1, materials, found, depth - found);
                System.arraycopy(instances, found + 1, instances, found, depth - found);
            }
            return found;
        }
    }

    /** One path's state. */
    private static final class Media {
        final Stack inside = new Stack();

        /** What it will be inside if its next ray goes along this normal, which is zero unless it has just hit glass. */
        final Stack beyond = new Stack();

        final Vector3f crossing = new Vector3f();

        /** 0 while it carries all colours. */
        float wavelength;
    }

    private final TracedScene scene;
    private final GlassBodies bodies;
    private final CoincidentFaces coincident;
    private final SingleNumbers numbers;

    /** By sample; made when it first hits glass. */
    private final @Nullable Media[] bySample = new Media[TileSamples.SIDE * TileSamples.SIDE];

    private final Vector3f light = new Vector3f();
    private final Vector3f scratch = new Vector3f();

    MediumTracker(TracedScene scene, GlassBodies bodies, CoincidentFaces coincident, TileSamples samples) {
        this.scene = scene;
        this.bodies = bodies;
        this.coincident = coincident;
        numbers = new SingleNumbers(samples);
    }

    /** Notes which paths have crossed into or out of glass, and takes from each what was absorbed on the way to its hit. */
    void absorb(RayQueue paths) {
        for (int path = 0; path < paths.size(); path++) {
            Media media = bySample[paths.sample[path]];
            if (media == null) {
                continue;
            }
            if (paths.bounces[path] == 0) {
                media.inside.depth = 0;
                media.wavelength = 0;
            } else if (paths.rays.direction.get(path, scratch).dot(media.crossing) > 0) {
                media.inside.set(media.beyond);
            }
            media.crossing.zero();
            paths.weight.set(path, absorb(media.inside, paths.rays.maxDistance[path], paths.weight.get(path, light)));
        }
    }

    /** Sets the relative index of a path's hit on solid glass. It may move the hit to a face in the same place. */
    void meet(RayQueue paths, int path, Ray ray, Surface surface) {
        Media media = bySample[paths.sample[path]];
        if (media == null) {
            media = new Media();
            bySample[paths.sample[path]] = media;
        }
        Stack beyond = media.beyond;
        beyond.set(media.inside);
        boolean enters = surface.isFrontTo(ray.direction);
        boolean touches = bodies.mayTouch
                && coincident.find(paths, path, surface)
                && GlassBodies.isSolid(coincident.other.material);
        if (touches && enters) {
            beyond.remove(coincident.otherInstance(), coincident.other.material, false);
        } else if (touches) {
            beyond.remove(paths.instance[path], surface.material, true);
            coincident.moveToOther(paths, path);
            paths.findSurface(path, scene, ray, surface);
            enters = true;
        }
        disperse(paths, path, media, surface.material);
        int instance = paths.instance[path];
        int place = beyond.remove(instance, surface.material, !enters);
        float own = iorOf(surface.material, media);
        if (enters) {
            surface.relativeIor = own / iorOf(place < 0 ? media.inside : beyond, media);
            if (bodies.closed[scene.world.numberOf(instance)] && beyond.depth < MAX_DEPTH) {
                beyond.materials[beyond.depth] = surface.material;
                beyond.instances[beyond.depth++] = instance;
            }
        } else {
            // The face of a body that another fills here is no boundary.
            surface.relativeIor = place >= 0 && place < beyond.depth ? 1 : own / iorOf(beyond, media);
        }
        surface.faceNormal.mul(Math.copySign(1, surface.faceNormal.dot(ray.direction)), media.crossing);
    }

    /** Takes from each new shadow ray what is absorbed on its way. One that leaves the glass is blocked anyway. */
    void absorbOnShadowRays(RayQueue shadows) {
        for (int index = 0; index < shadows.size(); index++) {
            shadows.weight.set(
                    index, absorb(shadows, index, shadows.rays.maxDistance[index], shadows.weight.get(index, light)));
        }
    }

    /** Takes from some light what is absorbed over a distance, along a ray that has left a hit and has not been shaded. */
    Vector3f absorb(RayQueue queue, int index, float distance, Vector3f radiance) {
        Media media = bySample[queue.sample[index]];
        if (media == null) {
            return radiance;
        }
        return absorb(
                queue.rays.direction.get(index, scratch).dot(media.crossing) > 0 ? media.beyond : media.inside,
                distance,
                radiance);
    }

    /** A ray that never ends has left through a hole. */
    private static Vector3f absorb(Stack stack, float distance, Vector3f radiance) {
        Volume volume = stack.depth == 0 ? Volume.CLEAR : stack.materials[stack.depth - 1].volume();
        double lengths = distance / volume.attenuationDistance();
        if (!(lengths > 0 && lengths < Double.POSITIVE_INFINITY)) {
            return radiance;
        }
        Rgb color = volume.attenuationColor();
        return radiance.mul(
                (float) StrictMath.pow(color.red(), lengths), (float) StrictMath.pow(color.green(), lengths), (float)
                        StrictMath.pow(color.blue(), lengths));
    }

    /** At its first dispersive glass a path takes one wavelength. Its colours overlap, and each has a mean of 1. */
    private void disperse(RayQueue paths, int path, Media media, Material material) {
        if (material.volume().dispersion() > 0 && media.wavelength == 0) {
            float uniform = numbers.draw(paths.sample[path], 0, TileSamples.WAVELENGTH);
            media.wavelength = Scalars.lerp(BLUE_END, RED_END, uniform);
            float red = Scalars.clamp(3 * uniform - 1.5f, 0, 1);
            float blue = Scalars.clamp(1.5f - 3 * uniform, 0, 1);
            paths.weight.set(path, paths.weight.get(path, scratch).mul(3 * red, 3 * (1 - red - blue), 3 * blue));
        }
    }

    private static float iorOf(Stack stack, Media media) {
        return stack.depth == 0 ? 1 : iorOf(stack.materials[stack.depth - 1], media);
    }

    private static float iorOf(Material material, Media media) {
        float ior = material.ior();
        if (media.wavelength == 0) {
            return ior;
        }
        float change = CAUCHY_FACTOR / (media.wavelength * media.wavelength) - CAUCHY_OFFSET;
        return Math.max(1, ior + (ior - 1) * material.volume().dispersion() / ABBE_SCALE * change);
    }
}
