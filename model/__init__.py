"""Problems, answers, standard forms, the dual and file formats."""
