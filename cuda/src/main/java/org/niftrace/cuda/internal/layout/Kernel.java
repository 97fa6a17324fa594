package org.niftrace.cuda.internal.layout;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.niftrace.cuda.internal.layout.FilmStructs.Film;
import org.niftrace.cuda.internal.layout.FilmStructs.PixelList;
import org.niftrace.cuda.internal.layout.LightStructs.Lights;
import org.niftrace.cuda.internal.layout.ModelStructs.Adam;
import org.niftrace.cuda.internal.layout.QueueStructs.CameraRays;
import org.niftrace.cuda.internal.layout.QueueStructs.GBuffer;
import org.niftrace.cuda.internal.layout.QueueStructs.PairList;
import org.niftrace.cuda.internal.layout.QueueStructs.RayQueue;
import org.niftrace.cuda.internal.layout.QueueStructs.SortedPairs;
import org.niftrace.cuda.internal.layout.QueueStructs.Tile;
import org.niftrace.cuda.internal.layout.QueueStructs.Wave;
import org.niftrace.cuda.internal.layout.SceneStructs.Band;
import org.niftrace.cuda.internal.layout.SceneStructs.Bvh;
import org.niftrace.cuda.internal.layout.SceneStructs.Scene;

/** The kernels and their parameter types. A kernel's C++ name is its constant's name in camel case. */
public enum Kernel {
    START_PATHS(Tile.class, PixelList.class, CameraRays.class, GBuffer.class, Wave.class),
    APPLY_SPLAT_LAYERS(Tile.class, PixelList.class, Wave.class, DeviceBuffer.class),
    SHOW_FRONTS(Scene.class, Wave.class),
    ADD_LAMPS(Lights.class, Wave.class, ShadingStructs.Shading.class),
    START_SEGMENTS(Scene.class, Wave.class, RayQueue.class),
    FOLLOW_SEGMENTS(
            Scene.class, Lights.class, Wave.class, Wave.class, int.class, ShadingStructs.Shading.class, RayQueue.class),
    TRACK_MEDIA(Scene.class, ShadingStructs.Glass.class, Wave.class),
    SHADE(Scene.class, Lights.class, ShadingStructs.Shading.class, Wave.class, RayQueue.class, RayQueue.class),
    ADD_UNBLOCKED(Wave.class, float.class),
    INTERSECT_EXACT(Scene.class, Wave.class),
    LIST_PAIRS(Scene.class, Wave.class, Band.class, PairList.class),
    COUNT_PAIRS(Scene.class, DeviceBuffer.class, int.class, SortedPairs.class),
    FIND_MODEL_STARTS(int.class, SortedPairs.class),
    PLACE_PAIRS(Scene.class, DeviceBuffer.class, int.class, SortedPairs.class),
    INTERSECT_MODELS_32(Scene.class, Wave.class, SortedPairs.class, DeviceBuffer.class),
    INTERSECT_MODELS_64(Scene.class, Wave.class, SortedPairs.class, DeviceBuffer.class),
    INTERSECT_MODELS_256(Scene.class, Wave.class, SortedPairs.class, DeviceBuffer.class),
    KEEP_NEAREST(Scene.class, Wave.class, SortedPairs.class, int.class, DeviceBuffer.class),
    ADD_FEATURES(Scene.class, Tile.class, PixelList.class, Wave.class, DeviceBuffer.class, Film.class),
    START_GUIDES(Scene.class, Wave.class, DeviceBuffer.class),
    FOLLOW_GUIDES(Scene.class, Wave.class, DeviceBuffer.class),
    START_BACKGROUND(Scene.class, Lights.class, Wave.class, FilmStructs.Background.class),
    ADD_UNSHADOWED(Lights.class, RayQueue.class, RayQueue.class, FilmStructs.Background.class),
    FIND_EMITTER_HITS(Scene.class, Wave.class, FilmStructs.Background.class),
    ADD_EMITTER_HITS(Wave.class, FilmStructs.Background.class),
    ADD_LIGHT(Tile.class, PixelList.class, DeviceBuffer.class, DeviceBuffer.class, DeviceBuffer.class, Film.class),
    TRACE_MODEL_32(DeviceBuffer.class, DeviceBuffer.class, int.class, DeviceBuffer.class),
    TRACE_MODEL_64(DeviceBuffer.class, DeviceBuffer.class, int.class, DeviceBuffer.class),
    TRACE_MODEL_256(DeviceBuffer.class, DeviceBuffer.class, int.class, DeviceBuffer.class),
    TRACE_MESH(DeviceBuffer.class, Bvh.class, DeviceBuffer.class, int.class, DeviceBuffer.class),
    SAMPLE_RAYS(DeviceBuffer.class, int.class, DeviceBuffer.class, DeviceBuffer.class, int.class),
    ADD_GRADIENTS(DeviceBuffer.class, DeviceBuffer.class, DeviceBuffer.class, int.class, int.class),
    STEP_ADAM(Adam.class, float.class, float.class),
    ROUND_WEIGHTS(DeviceBuffer.class, int.class, DeviceBuffer.class);

    public static final int WARP = 32;

    /** The maximum number of threads in a block. */
    public static final int BLOCK = 128;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Class<?>> parameters;

    Kernel(Class<?>... parameters) {
        this.parameters = List.of(parameters);
    }

    public List<Class<?>> parameters() {
        return parameters;
    }

    public String functionName() {
        return Pattern.compile("_(.)")
                .matcher(name().toLowerCase(Locale.ROOT))
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }
}
