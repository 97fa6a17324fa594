package org.niftrace.wavefront.internal.cpu;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.SampleBatch;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.film.SampleRange;
import org.niftrace.wavefront.internal.guiding.GuideLearner;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.guiding.PilotRecords;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.MovingBvhs;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Renders a tiny picture before a frame, to learn where the frame's light comes from. What it learns depends on the scene, the view
 * and the number of samples, and not on the seed, the threads or the back end.
 */
public final class PilotPass {
    /** There is a pilot path for every so many of the frame's, within these limits. */
    private static final int SAMPLES_PER_PATH = 16;

    private static final int MIN_PATHS = 512;
    private static final int MAX_PATHS = 1 << 14;
    private static final int TILE_SIDE = 64;
    private static final long SEED = 0x9170_7000L;

    private PilotPass() {}

    /** Whether the frame has paths that a guide would help. */
    public static boolean canGuide(TracedScene scene, FrameSpec frame) {
        return frame.guided()
                && frame.bounces() > 0
                && !scene.placements().stream().allMatch(placement -> placement.radiant);
    }

    /** The BVHs are asked for only if there is something to learn. */
    public static LightGuide run(TracedScene scene, MovingBvhs bvhs, Lights lights, FrameSpec frame, Workers workers) {
        long wanted = (long) frame.view().picture().area() * frame.samples() / SAMPLES_PER_PATH;
        if ((wanted < MIN_PATHS && lights.kinds() < 2) || !canGuide(scene, frame)) {
            return LightGuide.NONE;
        }
        View view = shrunk(frame.view(), (int) Math.max(MIN_PATHS, Math.min(wanted, MAX_PATHS)));
        FrameSpec pilot = new FrameSpec(view, 1, frame.bounces(), SEED, frame.clamp(), frame.regularizes());
        Film film = new Film(view.width(), view.height(), new SampleRange(0, 1), FilmChannel.COLOR);
        PilotRecords records = trace(scene, bvhs.of(scene), lights, pilot, film, workers);
        int paths = view.picture().area();
        LightGuide guide = GuideLearner.learn(records, paths, typicalLight(film), lights.kinds(), lights.skyRadiance());
        // A shadow catcher needs samples of the lights that it cannot see, too. Behind a room's windows, the room
        // counts for more.
        return records.showsCatcher && guide.portals().isEmpty() ? LightGuide.NONE : guide;
    }

    private static View shrunk(View view, int pixels) {
        int width =
                Scalars.clamp((int) Math.round(Math.sqrt((double) pixels * view.width() / view.height())), 1, pixels);
        return new View(view.camera(), width, pixels / width);
    }

    private static PilotRecords trace(
            TracedScene scene, SceneBvhs bvhs, Lights lights, FrameSpec frame, Film film, Workers workers) {
        SampleBatch batch = new SampleBatch(
                SamplePass.CENTERS, frame.view().rays(SamplePass.CENTERS, scene.origin), null, null, 0, 1);
        List<Region> tiles = frame.view().picture().tiles(TILE_SIDE, TILE_SIDE);
        List<PilotRecorder> recorders = Stream.generate(() -> new PilotRecorder(scene))
                .limit(tiles.size())
                .toList();
        Map<Integer, TileTracer> tracers = new ConcurrentHashMap<>();
        workers.forEach(
                tiles.size(),
                (tile, worker) -> tracers.computeIfAbsent(
                                worker, added -> new TileTracer(scene, bvhs, lights, LightGuide.PILOT))
                        .trace(
                                new TileJob(frame, batch, tiles.get(tile), new GBuffer(0), null, film),
                                recorders.get(tile)));
        PilotRecords records = new PilotRecords();
        recorders.forEach(recorder -> records.addAll(recorder.records));
        return records;
    }

    /** The mean light of the median block of pixels, so that a lamp or a window in view does not count. */
    private static double typicalLight(Film film) {
        double[] means = new Region(0, 0, film.width(), film.height())
                .tiles(Scalars.ceilDiv(film.width(), 4), Scalars.ceilDiv(film.height(), 4)).stream()
                        .mapToDouble(block -> sumOver(block, film) / block.area())
                        .filter(mean -> mean > 0)
                        .sorted()
                        .toArray();
        return means.length == 0 ? Double.POSITIVE_INFINITY : means[means.length / 2];
    }

    private static double sumOver(Region block, Film film) {
        double sum = 0;
        for (FilmChannel channel : FilmChannel.COLOR) {
            for (int y = block.top(); y < block.bottom(); y++) {
                sum += Arrays.stream(
                                film.sums(channel), y * film.width() + block.left(), y * film.width() + block.right())
                        .sum();
            }
        }
        return sum;
    }
}
