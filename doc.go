// Package hdptopics finds what a collection of texts is about, without being
// told how many topics there are.
//
// [Fit] turns documents into a [Model] with a hierarchical Dirichlet process.
// A Model lists its topics and documents, finds the topics of new text
// ([Model.Infer]), takes in more documents ([Model.Update]), is scored
// ([Model.Evaluate]) and is kept in a file ([Model.Save], [Load]).
//
// Package corpus/source reads documents from files, and package export writes
// a Model as JSON, CSV, word clouds and a report.
package hdptopics
