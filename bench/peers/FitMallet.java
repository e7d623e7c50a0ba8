import cc.mallet.topics.ParallelTopicModel;
import cc.mallet.topics.TopicAssignment;
import cc.mallet.types.Alphabet;
import cc.mallet.types.FeatureSequence;
import cc.mallet.types.Instance;
import cc.mallet.types.InstanceList;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Level;

/**
 * Fits one token file with MALLET's LDA on one thread, for fit_peer.py. The arguments are the file, a file to write, and
 * the topics, sweeps and seed. It writes the seconds of training, then each document's topics on a line.
 *
 * <p>α and β start at MALLET's defaults, and are optimised every 10 sweeps after the first 20.
 */
public class FitMallet {
    public static void main(String[] arguments) throws Exception {
        Alphabet words = new Alphabet();
        InstanceList documents = new InstanceList(words, null);
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            FeatureSequence sequence = new FeatureSequence(words);
            for (String word : line.split("\\s+")) {
                if (!word.isEmpty()) {
                    sequence.add(word);
                }
            }
            documents.add(new Instance(sequence, null, null, null));
        }
        ParallelTopicModel.logger.setLevel(Level.OFF);
        ParallelTopicModel model = new ParallelTopicModel(Integer.parseInt(arguments[2]), 5, 0.01);
        model.setNumIterations(Integer.parseInt(arguments[3]));
        model.setRandomSeed(Integer.parseInt(arguments[4]));
        model.setBurninPeriod(20);
        model.setOptimizeInterval(10);
        model.setTopicDisplay(0, 0);
        model.printLogLikelihood = false;

        long start = System.nanoTime();
        model.addInstances(documents);
        model.estimate();
        double seconds = (System.nanoTime() - start) / 1e9;

        try (PrintWriter out = new PrintWriter(arguments[1])) {
            out.println(seconds);
            for (TopicAssignment document : model.getData()) {
                for (int i = 0; i < document.topicSequence.getLength(); i++) {
                    out.print(document.topicSequence.getIndexAtPosition(i) + " ");
                }
                out.println();
            }
        }
    }
}
