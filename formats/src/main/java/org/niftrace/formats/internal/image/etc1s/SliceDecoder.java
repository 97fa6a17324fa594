package org.niftrace.formats.internal.image.etc1s;

import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Scalars;

/** Decodes the blocks of one slice, which is an image's colour or its alpha. Each block names an endpoint and a selector. */
final class SliceDecoder {
    private static final int HISTORY_SIZE_BITS = 13;
    private static final int MIN_RUN = 3;

    // Where a block's endpoint comes from. One symbol holds that of 2 x 2 blocks.
    private static final int FROM_LEFT = 0;
    private static final int FROM_ABOVE = 1;
    private static final int FROM_ABOVE_LEFT = 2;
    private static final int REPEAT_PREDICTIONS = 256;
    private static final int PREDICTION_RUN_CHUNK_BITS = 4;

    private static final int LONG_SELECTOR_RUN = 63;
    private static final int SELECTOR_RUN_CHUNK_BITS = 7;

    private final Codebooks codebooks;
    private final BitReader input;
    private final HuffmanCode predictionCode;
    private final HuffmanCode endpointCode;
    private final HuffmanCode selectorCode;
    private final HuffmanCode selectorRunCode;

    /** Recent selectors. New ones take turns in the second half, and one that is used again moves halfway to the front. */
    private final int[] history;

    private int nextInHistory;
    private int predictions;
    private int predictionRun;
    private int selectorRun;
    private int endpoint;

    SliceDecoder(Codebooks codebooks, BitReader tables, BitReader input) {
        this.codebooks = codebooks;
        this.input = input;
        predictionCode = HuffmanCode.read(tables);
        endpointCode = HuffmanCode.read(tables);
        selectorCode = HuffmanCode.read(tables);
        selectorRunCode = HuffmanCode.read(tables);
        history = new int[tables.bits(HISTORY_SIZE_BITS)];
        Checks.require(history.length > 0 && codebooks.endpointCount() > 0, "a table is empty");
        nextInHistory = history.length / 2;
    }

    /** The texels, without alpha. */
    int[] decode(int width, int height) {
        int[] texels = new int[width * height];
        int columns = Scalars.ceilDiv(width, Codebooks.BLOCK_SIDE);
        int[] groupPredictions = new int[Scalars.ceilDiv(columns, 2)];
        int[] endpointsAbove = new int[columns];
        for (int row = 0; row * Codebooks.BLOCK_SIDE < height; row++) {
            int[] endpoints = new int[columns];
            for (int column = 0; column < columns; column++) {
                if (row % 2 == 0 && column % 2 == 0) {
                    groupPredictions[column / 2] = nextPredictions();
                }
                int prediction = (groupPredictions[column / 2] >> (2 * (2 * (row % 2) + column % 2))) & 3;
                endpoint = switch (prediction) {
                    case FROM_LEFT -> endpoint;
                    case FROM_ABOVE -> endpointsAbove[column];
                    case FROM_ABOVE_LEFT -> endpointsAbove[Math.max(column - 1, 0)];
                    default -> (endpoint + endpointCode.decode(input)) % codebooks.endpointCount();
                };
                endpoints[column] = endpoint;
                fillBlock(nextSelector(), column * Codebooks.BLOCK_SIDE, row * Codebooks.BLOCK_SIDE, width, texels);
            }
            endpointsAbove = endpoints;
        }
        return texels;
    }

    private void fillBlock(int selector, int left, int top, int width, int[] texels) {
        Checks.require(selector < codebooks.selectorCount(), "a block has no selector");
        for (int y = 0; y < Math.min(Codebooks.BLOCK_SIDE, texels.length / width - top); y++) {
            for (int x = 0; x < Math.min(Codebooks.BLOCK_SIDE, width - left); x++) {
                texels[(top + y) * width + left + x] = codebooks.color(endpoint, selector, x, y);
            }
        }
    }

    private int nextPredictions() {
        if (predictionRun > 0) {
            predictionRun--;
            return predictions;
        }
        int symbol = predictionCode.decode(input);
        if (symbol == REPEAT_PREDICTIONS) {
            predictionRun = MIN_RUN + input.variableLength(PREDICTION_RUN_CHUNK_BITS) - 1;
        } else {
            predictions = symbol;
        }
        return predictions;
    }

    /** The symbols are the selectors, then the places in the history, then one for a run of the history's first. */
    private int nextSelector() {
        if (selectorRun > 0) {
            selectorRun--;
            return history[0];
        }
        int symbol = selectorCode.decode(input);
        int place = symbol - codebooks.selectorCount();
        if (place < 0) {
            history[nextInHistory] = symbol;
            nextInHistory = nextInHistory + 1 < history.length ? nextInHistory + 1 : history.length / 2;
            return symbol;
        }
        if (place < history.length) {
            int selector = history[place];
            history[place] = history[place / 2];
            history[place / 2] = selector;
            return selector;
        }
        Checks.require(place == history.length, "a block has no selector");
        int run = selectorRunCode.decode(input);
        selectorRun = MIN_RUN + (run == LONG_SELECTOR_RUN ? input.variableLength(SELECTOR_RUN_CHUNK_BITS) : run) - 1;
        return history[0];
    }
}
